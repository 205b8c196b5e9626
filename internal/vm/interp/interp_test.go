package interp

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// load makes a machine for a program, whose output goes to the result.
func load(t *testing.T, text string, config machine.Config) (*machine.Machine, *strings.Builder) {
	t.Helper()
	p, err := compiler.CompileString("main.ml", text, compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	out := &strings.Builder{}
	if config.Host = (&host.System{Stdout: out}); config.Primitives == nil {
		config.Primitives = prim.Lookup
	}
	if config.NewEngine == nil {
		config.NewEngine = New
	}
	m, err := machine.New((*code.Sealed)(p).Open(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return m, out
}

// withProbe adds the primitive "probe", of one argument.
func withProbe(probe func(*machine.Machine, machine.Args) heap.Value) machine.Config {
	return machine.Config{Primitives: func(name string) (machine.Primitive, bool) {
		if name == "probe" {
			return machine.Primitive{Arity: 1, Call: probe}, true
		}
		return prim.Lookup(name)
	}}
}

func TestDeepStackIsNotRescanned(t *testing.T) {
	var mostScanned, probes int
	m, out := load(t, `external probe : unit -> unit = "probe"
let churn () = for i = 1 to 100_000 do ignore (Sys.opaque_identity (ref i)) done
let rec down n =
  let box = Sys.opaque_identity (ref n) in
  if n = 0 then (churn (); raise Exit);
  let below = if n = 10_000 then (try down (n - 1) with Exit -> 0) else down (n - 1) in
  if n mod 10_000 = 0 then (churn (); probe ());
  below + !box
let () = print_int (down 100_000)`, withProbe(func(m *machine.Machine, _ machine.Args) heap.Value {
		task := m.Engine.(*Engine).tasks[0]
		mostScanned, probes = max(mostScanned, task.top-task.cleanTop), probes+1
		return heap.Unit
	}))
	if err := m.Run(); err != nil || out.String() != "4950055000" {
		t.Fatal(out, err)
	}
	if probes != 10 || mostScanned > 8*deepStack {
		t.Errorf("after %d probes, a minor collection would scan up to %d words", probes, mostScanned)
	}
}

// A primitive's arguments must stay valid while a callback grows a stack and collects.
func TestArgumentsOutliveACallback(t *testing.T) {
	m, out := load(t, `external probe : (int -> int) * int ref -> int = "probe"
let rec deep n = if n = 0 then (Gc.full_major (); 0) else 1 + deep (n - 1)
let () = print_int (probe (deep, ref (deep 7)))`, withProbe(func(m *machine.Machine, a machine.Args) heap.Value {
		depth := m.Apply(m.Field(a.At(0), 0), heap.Int(100_000))
		return heap.Int(depth.Int() + m.Field(m.Field(a.At(0), 1), 0).Int())
	}))
	if err := m.Run(); err != nil || out.String() != "100007" {
		t.Fatal(out, err)
	}
}

func TestStackLimitCoversCallbacks(t *testing.T) {
	config := withProbe(func(m *machine.Machine, a machine.Args) heap.Value { return m.Apply(a.At(0), heap.Unit) })
	config.Limits.Stack = 1 << 20
	m, out := load(t, `external probe : (unit -> int) -> int = "probe"
let rec deep n k = if n = 0 then k () else 1 + deep (n - 1) k
let attempt k = try string_of_int (deep 25_000 k) with Stack_overflow -> "overflow"
let () = print_endline (attempt (fun () -> probe (fun () -> deep 25_000 (fun () -> 0))))
let () = print_endline (attempt (fun () -> probe (fun () -> 1)))`, config)
	if err := m.Run(); err != nil || out.String() != "overflow\n25001\n" {
		t.Fatal(out, err)
	}
}

// A debugged is a machine on an engine that can be paused.
type debugged struct {
	*machine.Machine
	task *Task
	out  *strings.Builder
}

func loadDebugged(t *testing.T, text string) debugged {
	var d debugged
	d.Machine, d.out = load(t, text, machine.Config{Stress: 3, NewEngine: func(m *machine.Machine) (e machine.Engine, _ error) {
		e, d.task = NewDebug(m)
		return e, nil
	}})
	return d
}

// TestPausingChangesNothing compares a free run with one that goes a bytecode instruction
// at a time, which uses no pending operand and no fusion, and with runs that change
// between the two at random.
func TestPausingChangesNothing(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/cases/interp/*.ml")
	if len(paths) == 0 {
		t.Fatal("there are no programs")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		free, want := load(t, string(text), machine.Config{Stress: 3})
		if err := free.Run(); err != nil {
			t.Fatal(err)
		}
		for seed := range uint64(20) {
			d, random := loadDebugged(t, string(text)), rand.New(rand.NewPCG(seed, 0))
			move := d.task.Step
			if seed > 0 {
				move = func() Event { return moveAtRandom(d.task, random) }
			}
			d.runAll(t, move)
			if d.out.String() != want.String() || d.Steps() != free.Steps() || d.Stats() != free.Stats() {
				t.Fatalf("%s, seed %d: %d steps and %+v, against %d and %+v; output:\n%s",
					path, seed, d.Steps(), d.Stats(), free.Steps(), free.Stats(), d.out)
			}
		}
	}
}

func (d debugged) runAll(t *testing.T, move func() Event) {
	for _, function := range append(slices.Clone(d.Program.Inits), d.Program.Finish) {
		last := d.task.Position()
		for event := d.task.Launch(d.NewClosure(d.Tables.InstanceFor(function, nil))); event == Paused; event = move() {
			if now := d.task.Position(); now.Compare(last) <= 0 {
				t.Fatalf("%v follows %v", now, last)
			}
			last = d.task.Position()
		}
	}
}

func moveAtRandom(task *Task, random *rand.Rand) Event {
	now := task.Position()
	switch random.IntN(8) {
	case 0:
		traps := []Trap{{}, {Filter: Always}, {Filter: func(*Frame) bool { return random.IntN(4) == 0 }}}
		task.SetTraps(func(machine.Frame) Trap { return traps[random.IntN(len(traps))] })
	case 1:
		task.Restore(task.Snapshot(nil))
	case 2, 3:
		return task.Step()
	}
	return task.Resume(Until{Tick: now.Tick + 1 + random.Int64N(8), Level: now.Plus(-random.IntN(4)), Raise: random.IntN(2) == 0})
}

// The places that a debugger has at constant definitions are code that no plain run enters.
func TestConstantDefinitionsTakeNoSteps(t *testing.T) {
	steps := func(text string) int64 {
		m, _ := load(t, text, machine.Config{})
		if err := m.Run(); err != nil {
			t.Fatal(err)
		}
		return m.Steps()
	}
	if with, without := steps("let a = 1\nlet () = print_int a\nlet b = a"), steps("let () = print_int 1"); with != without {
		t.Errorf("%d steps, against %d", with, without)
	}
}
