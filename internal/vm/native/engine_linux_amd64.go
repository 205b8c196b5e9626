package native

// This file makes an engine.

import (
	"fmt"
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/stack"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
)

// Supported says whether this platform has a native engine.
const Supported = true

// An engine runs the code of one machine.
type engine struct {
	resume uint64 // the address that enter jumps to
	m      *machine.Machine
	state  *amd64.State
	region region
	stubs  amd64.Stubs

	options    Options
	translator *translate.Translator
	generator  *amd64.Generator
	entries    []uint64 // by instance, the address of its checking entry
	sites      siteTable
	pool       pool
	compiled   int64 // the bytes that code and its sites have taken
	broken     bool  // whether some code could not be installed

	cold      []cold // by instance
	recorders int    // how many of those have a profile
	pace      translate.Pace
	// evaluatedAddress starts each evaluated frame. The other two describe one such frame.
	evaluatedAddress heap.Value
	evaluatedSite    amd64.Site
	evaluatedOrigin  ssa.Origin

	stacks stack.Store
	calls  []callFromGo   // outermost first
	spare  []*stack.Stack // for later calls
	fibers []*stack.Stack // by number
	// outerWords is what the calls around the innermost one hold on their stacks.
	outerWords int

	// running is the stack in use, or nil outside any call. stack is its words, and top is the
	// index there of the frame that is being served.
	running *stack.Stack
	stack   []heap.Value
	top     int
	// holdsRegisters says that the frame on top has values in State.Saved.
	holdsRegisters bool

	trace trace
	// releaseWork is what the collector's current pass may still spend on evaluated frames.
	releaseWork int
}

// New makes an engine. It fails with ErrUnsupported if the system refuses to run
// generated code.
func (o Options) New(m *machine.Machine) (machine.Engine, error) {
	e := &engine{m: m, options: o}
	if err := e.open(); err != nil {
		e.Close()
		return nil, fmt.Errorf("%w: %w", ErrUnsupported, err)
	}
	return e, nil
}

func (e *engine) open() error {
	if err := e.region.open(); err != nil {
		return err
	}
	e.state = view[amd64.State](e.region.memory)
	e.state.TraceException = heap.Unit
	e.state.Serve = exitAddress()

	e.pace = e.choosePace()
	e.translator = translate.New(e.m, store{e}, e.pace)
	e.generator = amd64.NewGenerator(addressesIn(e.m))
	e.generator.AVX = cpu.X86.HasAVX2 && cpu.X86.HasFMA && !e.options.Baseline
	e.translator.FusesAndRounds = e.generator.AVX
	stubs, shared := e.generator.Shared(e.region.end)
	e.stubs = stubs
	e.resume = e.region.address(stubs.Resume)
	e.evaluatedAddress = heap.Value(e.region.address(stubs.Evaluated))
	e.sites.addAll(shared.Sites)
	return e.region.install(shared.Bytes)
}

// Close implements machine.Engine.
func (e *engine) Close() {
	for _, s := range slices.Concat(e.spare, e.fibers) {
		e.stacks.Close(s)
	}
	e.region.close()
	*e = engine{}
}

// Reserve implements machine.Engine. The number of instances is a power of two, so a mask
// keeps any number within the table.
func (e *engine) Reserve(instances int) {
	e.m.Reach(heap.MostReach)
	uncompiled := []uint64{e.region.address(e.stubs.ColdInstance)}
	e.entries = append(e.entries, slices.Repeat(uncompiled, instances-len(e.entries))...)
	e.cold = append(e.cold, make([]cold, instances-len(e.cold))...)
	e.state.Entries = uint64(addressOf(&e.entries[0]))
	e.state.InstanceMask = 2 * uint64(instances-1)
}
