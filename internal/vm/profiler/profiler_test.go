package profiler

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A stagedEngine has whatever frames a test gives it.
type stagedEngine struct {
	machine.Engine
	frames []machine.Frame
}

func (e *stagedEngine) Walk(yield func(machine.Frame) bool) { slices.Values(e.frames)(yield) }

// The functions of the staged program. Instruction 0 of f is on line 10, and 1 on line 11.
const (
	f int32 = iota
	g
	hidden
)

// staged returns a profiler that has no ticker, and a way to set its machine's stack.
func staged(t *testing.T, kinds Kinds) (*Profiler, func(frames ...machine.Frame)) {
	function := func(name string, debug code.FunctionDebug) *code.Function {
		return &code.Function{Name: name, Arity: 1, Class: code.None, Code: []code.Instr{{Op: code.Send}, {Op: code.Send, A: 1}}, Debug: debug}
	}
	program := &code.Program{
		Finish: code.None, Files: []code.File{{Name: "main.ml"}, {Name: "list.ml", Library: true}}, Labels: []string{"m", "n"},
		Classes: []*code.Class{{Name: "c"}, {}},
		Functions: []*code.Function{
			f:      function("f", code.FunctionDebug{Places: []code.Place{{PC: 0, Line: 10}, {PC: 1, Line: 11}}}),
			g:      function("g", code.FunctionDebug{Line: 20}),
			hidden: function("hidden", code.FunctionDebug{Hidden: true}),
		},
	}
	config := machine.Config{NewEngine: interp.New}
	p := New(kinds, &config)
	m, err := machine.New(program, config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	engine := &stagedEngine{Engine: m.Engine}
	m.Engine = engine
	p.Start(m)
	return p, func(frames ...machine.Frame) { engine.frames = frames }
}

func (p *Profiler) frame(function, pc int32) machine.Frame {
	return machine.Frame{Instance: p.machine.Tables.InstanceFor(function, nil), PC: pc}
}

// expect compares a line for each sample, which gives its frames, values and labels.
func expect(t *testing.T, p *profile.Profile, want ...string) {
	t.Helper()
	var got []string
	for _, sample := range p.Sample {
		var line strings.Builder
		for _, location := range sample.Location {
			fmt.Fprintf(&line, "%s:%d ", location.Line[0].Function.Name, location.Line[0].Line)
		}
		fmt.Fprint(&line, sample.Value)
		if sample.Label != nil {
			fmt.Fprint(&line, " ", sample.Label, sample.NumLabel)
		}
		got = append(got, line.String())
	}
	if err := p.CheckValid(); err != nil || !slices.Equal(got, want) || p.Mapping[0].File != "main.ml" {
		t.Errorf("got, for %s, with the error %v:\n%s\nwant:\n%s", p.Mapping[0].File, err, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestOnlyEqualStacksShareASample(t *testing.T) {
	p, setStack := staged(t, Kinds{})
	record := func(activity string, ran time.Duration, frames ...machine.Frame) {
		setStack(frames...)
		p.record(activity, ran)
	}
	record("", 1, p.frame(f, 0), p.frame(g, 0))
	record("", 2, p.frame(f, 1), p.frame(g, 0))
	record("", 4, p.frame(g, 0), p.frame(hidden, 0), p.frame(f, 0))
	record("", 8, p.frame(f, 0), p.frame(g, 0))
	record("[compare]", 16, p.frame(f, 0), p.frame(g, 0))
	record("", 32, p.frame(hidden, 0))
	cpu := p.CPU()
	expect(t, cpu, "f:10 g:20 [2 9]", "f:11 g:20 [1 2]", "g:20 f:10 [1 4]", "[compare]:0 f:10 g:20 [1 16]", "[runtime]:0 [1 32]")
	if len(cpu.Function) != 4 || len(cpu.Location) != 5 {
		t.Errorf("%d functions and %d locations are listed", len(cpu.Function), len(cpu.Location))
	}
}

func TestDeepStacksAreCut(t *testing.T) {
	p, setStack := staged(t, Kinds{})
	for _, depth := range []int{maxFrames, maxFrames + 1, 10 * maxFrames} {
		setStack(slices.Repeat([]machine.Frame{p.frame(g, 0)}, depth)...)
		p.record("", 1)
	}
	kept := strings.Repeat("g:20 ", maxFrames)
	expect(t, p.CPU(), kept+"[1 1]", kept+"[deeper frames]:0 [2 2]")
}

func TestSendsAreCountedByInstructionAndClass(t *testing.T) {
	p, _ := staged(t, Kinds{Sends: true})
	m := p.machine
	named, immediate := m.NewObject(m.SimpleClass(0)), m.NewObject(m.SimpleClass(1))
	for _, receiver := range []heap.Value{named, immediate, named} {
		p.CountSend(p.frame(f, 0), receiver)
	}
	p.CountSend(p.frame(f, 1), m.NewString("forged"))
	expect(t, p.Sends(),
		"f:10 [2] map[class:[c] method:[m]] map[classes:[2]]",
		"f:10 [1] map[class:[<immediate object>] method:[m]] map[classes:[2]]",
		"f:11 [1] map[class:[<not an object>] method:[n]] map[classes:[1]]")
}

// The samples of dead blocks are used again, which must not mix up their totals.
func TestMemoryInUseStaysWithItsStack(t *testing.T) {
	const blocks, blockBytes = 1000, 1024
	p, setStack := staged(t, Kinds{Memory: true})
	m := p.machine
	setStack(p.frame(f, 0))
	for range blocks {
		m.NewBytes(blockBytes - heap.WordSize)
	}
	m.CollectMajor()
	setStack(p.frame(g, 0))
	for range blocks {
		m.Hold(m.NewBytes(blockBytes - heap.WordSize))
	}
	samples := p.Memory().Sample
	if len(samples) != 2 {
		t.Fatalf("got the samples %v", samples)
	}
	const allocatedSpace, objectsInUse, spaceInUse = 1, 2, 3
	dropped, kept := samples[0].Value, samples[1].Value
	nearBlocks := func(n int64) bool { return blocks-2 <= n && n <= blocks+2 }
	if !nearBlocks(dropped[allocatedSpace]/blockBytes) || dropped[objectsInUse] != 0 || dropped[spaceInUse] != 0 {
		t.Errorf("the blocks dropped count as %v", dropped)
	}
	if !nearBlocks(kept[objectsInUse]) || kept[spaceInUse] != kept[allocatedSpace] {
		t.Errorf("the blocks kept count as %v", kept)
	}
}
