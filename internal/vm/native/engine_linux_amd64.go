package native

// This file makes an engine, and calls ML from Go.

import (
	"fmt"
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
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

	stack []heap.Value
	// top is the index in stack of the return address of the exit being served, or the
	// stack's length outside any call. suspended has its values for the outer calls.
	top       int
	suspended []int
	// frameShift is the logarithm of a size that no frame exceeds.
	frameShift int
	granted    int64 // the fuel that generated code was last given
	trace      trace
}

// New makes an engine. It fails with ErrUnsupported if the system refuses to run
// generated code.
func (o Options) New(m *machine.Machine) (machine.Engine, error) {
	e := &engine{m: m, options: o, frameShift: leastFrameShift}
	if err := e.open(); err != nil {
		e.Close()
		return nil, fmt.Errorf("%w: %w", ErrUnsupported, err)
	}
	return e, nil
}

func (e *engine) open() error {
	if err := e.region.open(stackReserve(e.m.Limits.Stack)); err != nil {
		return err
	}
	e.state = view[amd64.State](e.region.above)
	e.state.TraceException = heap.Unit
	e.state.Serve = exitAddress()
	e.stack = wordsOf(e.region.stack())
	e.top = len(e.stack)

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
	e.region.close()
	*e = engine{}
}

// Reserve implements machine.Engine. The number of instances is a power of two, so a mask
// keeps any number within the table.
func (e *engine) Reserve(instances int) {
	uncompiled := []uint64{e.region.address(e.stubs.ColdInstance)}
	e.entries = append(e.entries, slices.Repeat(uncompiled, instances-len(e.entries))...)
	e.cold = append(e.cold, make([]cold, instances-len(e.cold))...)
	e.state.Entries = uint64(addressOf(&e.entries[0]))
	e.state.InstanceMask = 2 * uint64(instances-1)
}

// Call implements machine.Engine.
func (e *engine) Call(f heap.Value, args machine.Args) heap.Value {
	s, top := e.state, e.top
	if len(args) > len(s.Arguments) {
		e.m.Fault("a function is given too many arguments")
	}
	if e.overflows(top) {
		e.trace.frames = e.trace.frames[:0]
		s.TraceLogSize = 0
		return e.m.RaiseConstant(code.StackOverflow)
	}
	for i, arg := range slices.Backward(args) {
		s.Arguments[len(args)-1-i] = arg
	}
	s.Count = uint64(len(args))
	s.Result = f
	start := top - amd64.ExitWords // below the registers that an exit may have saved
	s.SP = e.addressAt(start)
	s.Continue = e.region.address(e.stubs.Start)

	e.suspended = append(e.suspended, top)
	defer e.leave(s.Handler)
	defer e.m.LocatePanic()
	e.grantFuel(start)
	enter(e)
	e.chargeFuel()
	if s.Raised != 0 {
		e.capture(s.Result, start)
		return e.m.Raise(s.Result)
	}
	return s.Result
}

// leave gives up the frames and the handlers of the innermost call from Go, even if a
// panic has ended it.
func (e *engine) leave(handler uint64) {
	last := len(e.suspended) - 1
	e.top = e.suspended[last]
	e.suspended = e.suspended[:last]
	e.state.Handler = handler
}
