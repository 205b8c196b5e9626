package vm_test

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/omlvm/omlvm/vm"
)

var machineCount = flag.Int("machines", 3000, "the number of machines that TestManyMachines keeps at once")

// isCapped reports whether the test is in a process of its own, which may take only so much more
// data. Otherwise it has run the test in such a process.
func isCapped(t *testing.T, more uint64) bool {
	const inChild = "OMLVM_TEST_CAP_DATA"
	info, _ := debug.ReadBuildInfo()
	if info != nil && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector maps memory that is not accounted for")
	}
	if os.Getenv(inChild) == "" {
		child := exec.Command(os.Args[0], "-test.timeout", "5m", "-test.run", "^"+t.Name()+"$")
		child.Env = append(os.Environ(), inChild+"=1")
		if output, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output[:min(len(output), 4000)])
		}
		return false
	}
	status, err := os.ReadFile("/proc/self/status")
	succeed(t, err)
	kilobytes, err := strconv.ParseUint(string(regexp.MustCompile(`VmData:\s*(\d+)`).FindSubmatch(status)[1]), 10, 64)
	succeed(t, err)
	limit := kilobytes<<10 + more
	succeed(t, unix.Setrlimit(unix.RLIMIT_DATA, &unix.Rlimit{Cur: limit, Max: limit}))
	return true
}

var glutton = script("val length : string -> int val nested : (unit -> unit) -> unit", `
let witness = List.init 1000 string_of_int
let is_whole () = Gc.full_major (); witness = List.init 1000 string_of_int

let rec grow l = grow (Array.make 30 0 :: l)
let rec deep n = 1 + deep (n + 1)
let rec shared n = if n = 0 then [] else let l = shared (n - 1) in [ Obj.repr l; Obj.repr l; Obj.repr (String.make 4000 'x') ]
let exhaust = function
  | "one block" -> ignore (Bytes.create (1 lsl 33))
  | "small blocks" -> grow []
  | "a loop" -> let l = ref [] in while true do l := (!l, !l, !l, !l, !l, !l, 1.) |> Obj.repr |> fun x -> x :: !l done
  | "large blocks" -> let l = ref [] in while true do l := Bytes.create 1_000_000 :: !l done
  | "a buffer" -> let b = Buffer.create 1 and s = String.make 1000 'x' in while true do Buffer.add_string b s done
  | "the stack" -> ignore (deep 0)
  | "Marshal" -> ignore (Marshal.to_string (shared 40) [ No_sharing ])
  | "Printf" -> ignore (Printf.sprintf "%*d" 500_000_000 1)
  | "an argument" -> ignore (Host.length (Bytes.unsafe_to_string (Bytes.create 55_000_000)))
  | "a nested call" -> Host.nested (fun () -> grow [])
  | _ -> assert false
let survive how = try exhaust how; "made" with Out_of_memory -> "caught"

let kept = ref []
let fill () = try while true do kept := Array.make 30 0 :: !kept done; "" with Out_of_memory -> Printf.sprintf "%b" (List.length !kept > 0)
let empty () = kept := []; Gc.full_major ()
`)

func gluttonConfig(t *testing.T) vm.Config {
	return vm.Config{MaxStack: 1 << 32, Functions: map[string]any{
		"length": func(s string) int { return len(s) },
		"nested": func(f *vm.Value) error { return f.Call(t.Context(), nil, nil) },
	}}
}

func TestRefusedMemoryIsAnException(t *testing.T) {
	p := glutton()
	if !isCapped(t, 160<<20) {
		return
	}
	onMachines(t, p, gluttonConfig(t), func(t *testing.T, m *vm.Machine) {
		ways := []string{
			"one block", "small blocks", "a loop", "large blocks", "a buffer", "the stack", "Marshal", "Printf", "an argument", "a nested call",
		}
		for _, how := range ways {
			equal(t, how+": "+call[string](t, m, "survive", how), how+": caught")
			equal(t, call[bool](t, m, "is_whole", nil), true)
		}
		err := m.Call(t.Context(), nil, "exhaust", "small blocks")
		_, isException := errors.AsType[*vm.Exception](err)
		equal(t, isException && errors.Is(err, vm.ErrOutOfMemory), true)

		// A handler has room to run, even though nothing can be freed. So has Go.
		equal(t, call[string](t, m, "fill", nil), "true")
		for range 1000 {
			runtime.KeepAlive(bytes.Repeat([]byte{1}, 100_000))
		}
		succeed(t, m.Call(t.Context(), nil, "empty", nil))
		equal(t, call[bool](t, m, "is_whole", nil), true)
	})
}

var tenantOfMany = script("", `
let table = Hashtbl.create 8
let remember key n = Hashtbl.replace table key (Printf.sprintf "%s=%d" key n)
let recall key = Hashtbl.find table key
let work n =
  let sum = ref 0 in
  for i = 1 to n do sum := !sum + List.fold_left ( + ) 0 (List.map (fun x -> x * i) [ 1; 2; 3 ]) done;
  !sum
`)

func TestNewFailsBeforeGoDoes(t *testing.T) {
	p := tenantOfMany()
	if !isCapped(t, 160<<20) {
		return
	}
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		var machines []*vm.Machine
		var err error
		for err == nil {
			var m *vm.Machine
			m, err = vm.New(p, config)
			if err == nil {
				machines = append(machines, m)
				err = m.Run(t.Context())
			}
		}
		if !errors.Is(err, vm.ErrOutOfMemory) || len(machines) < 1000 {
			t.Fatalf("after %d machines: %v", len(machines), err)
		}
		for _, m := range machines[:200] {
			if err := m.Call(t.Context(), nil, "work", 1000); err != nil && !errors.Is(err, vm.ErrOutOfMemory) {
				t.Fatal(err)
			}
		}
		for _, m := range machines {
			succeed(t, m.Close())
		}
		machines = nil
		eventually(t, "a machine can be made again", func() bool {
			m, err := vm.New(p, config)
			return err == nil && m.Close() == nil
		})
	})
}

// Each machine takes an eighth of what there is, and none is closed.
func TestDroppedMachinesMakeRoomForNewOnes(t *testing.T) {
	p := script("", "let hoard = Bytes.create (12 lsl 20)")()
	if !isCapped(t, 160<<20) {
		return
	}
	for range 40 {
		m, err := vm.New(p, vm.Config{})
		succeed(t, err)
		succeed(t, m.Run(t.Context()))
	}
}

func countMappings(t *testing.T) int {
	maps, err := os.ReadFile("/proc/self/maps")
	succeed(t, err)
	return bytes.Count(maps, []byte("\n"))
}

func TestManyMachines(t *testing.T) {
	const hot = 400
	ctx, p := t.Context(), tenantOfMany()
	machines := make([]*vm.Machine, *machineCount)
	before, mappingsBefore := measure(), countMappings(t)
	report := func(stage string) (resident, mappings int) {
		resident = (measure().resident - before.resident) / len(machines)
		mappings = countMappings(t) - mappingsBefore
		t.Logf("%d machines %s: %d bytes resident each, and %d mappings in all", len(machines), stage, resident, mappings)
		return resident, mappings
	}

	for i := range machines {
		machines[i] = start(t, p, vm.Config{})
		succeed(t, machines[i].Call(ctx, nil, "remember", "i", i))
		equal(t, call[int](t, machines[i], "work", 3), 36)
	}
	if _, mappings := report("that have run a little"); mappings > 100 {
		t.Error("a machine that has compiled nothing has a mapping")
	}
	for _, m := range machines {
		equal(t, call[int](t, m, "work", hot), 3*hot*(hot+1))
	}
	report("that have got hot")
	for i, m := range machines {
		equal(t, call[string](t, m, "recall", "i"), "i="+strconv.Itoa(i))
	}
}
