package native

// This file lets an engine do without its region until it first compiles.
//
// Most machines of a busy host never get hot, and a process has too few mappings to give each a
// region. So a new engine is dormant: it only evaluates, which never leaves Go. Its state and its
// counters are in Go's heap. Its frames and handlers name the stubs by their positions, which are
// the same in every engine, as if the region were at address 0.
//
// To wake is to map the region, move the state and the counters there, and add the region's address
// to those names. If the region is refused, the engine stays dormant and asks again later.

import (
	"sync"

	"golang.org/x/sys/cpu"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/stack"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// stepsBetweenWakes is how long an engine that has been refused waits before it asks again.
const stepsBetweenWakes = 1 << 16

// A stubLayout is what a dormant engine knows of the stubs. It is never changed.
type stubLayout struct {
	stubs amd64.Stubs
	sites siteTable
}

var commonLayout = sync.OnceValue(func() *stubLayout {
	stubs, code := amd64.NewGenerator(addressesIn(&machine.Machine{})).Shared(firstCode)
	layout := &stubLayout{stubs: stubs}
	layout.sites.addAll(&lookout.Meter{}, code.Sites)
	return layout
})

func (e *engine) isDormant() bool { return e.generator == nil }

// analyses returns the translator. A dormant engine seldom needs one, and only for that.
func (e *engine) analyses() *translate.Translator {
	if e.translator == nil {
		e.translator = translate.New(e.m, e.pace)
	}
	return e.translator
}

// wake reports whether the engine can compile, after waking it if need be. That changes e.state.
func (e *engine) wake() bool {
	if e.isDormant() && e.m.Steps() >= e.nextWake {
		e.nextWake = e.m.Steps() + stepsBetweenWakes
		e.tryWake()
	}
	return !e.isDormant()
}

func (e *engine) tryWake() {
	if !quota.MayReserve(regionParts) || !e.m.TryReach(heap.MostReach) {
		return
	}
	generator := amd64.NewGenerator(addressesIn(e.m))
	generator.AVX = cpu.X86.HasAVX2 && cpu.X86.HasFMA && !e.options.Baseline
	stubs, code := generator.Shared(firstCode)
	if stubs != *e.stubs {
		panic("BUG: the stubs of two engines differ in their positions")
	}
	if e.region.open(code.Bytes, e.analyses().EarlyWords()*heap.WordSize) != nil {
		return
	}

	e.relocateStacks()
	e.generator = generator
	e.sites = siteTable{}
	e.sites.addAll(&lookout.Meter{}, code.Sites)
	e.resume = e.region.address(stubs.Resume)
	e.evaluatedAddress = heap.Value(e.region.address(stubs.Evaluated))

	data := view[amd64.Data](e.region.memory)
	data.State = *e.state
	data.Serve = exitAddress()
	e.state, e.arrays = &data.State, &data.Arrays
	e.reserveEntries()
	e.translator.FusesAndRounds = generator.AVX
	e.translator.Look = e.lookWhileCompiling
	e.translator.UseStore(store{e})
}

// relocateStacks turns the positions in every stack into addresses.
func (e *engine) relocateStacks() {
	for _, call := range e.calls {
		e.relocate(call.stack)
	}
	for _, fiber := range e.fibers {
		if !fiber.IsFree() {
			e.relocate(fiber)
		}
	}
}

func (e *engine) relocate(s *stack.Stack) {
	origin := heap.Value(e.region.origin)
	for frame := s.Words[e.topOf(s):]; ; {
		site := e.sites.find(int32(frame[0]))
		if site.Kind == amd64.Evaluated {
			site = e.describeEvaluated(frame[1:])
		}
		frame[0] += origin
		if site.Kind == amd64.Boundary {
			break
		}
		frame = callerOf(frame, site)
	}
	handler := s.Handler
	if s == e.running {
		handler = e.state.Handler
	}
	for handler != 0 {
		record := s.Words[s.IndexAtDistance(handler):]
		record[codeWord] += origin
		handler = int64(record[previousWord])
	}
}

// evaluateMismatch does the work of an adaptor, for a callee that takes another number of
// arguments. The closure is needed only if the callee captures anything.
func (e *engine) evaluateMismatch(callee *dispatch.Instance, args machine.Args, closure heap.Value) int32 {
	m := e.m
	count, arity := len(args), int(callee.Function.Arity)
	splitter := m.Tables.Splitter(min(arity, count), count)
	e.prepare(splitter)
	// The frame keeps the arguments up to date while closures are made.
	frame := e.pushFrame(splitter, args)
	frame.Place(0, int32(count)+1)
	slots := frame.Slots()
	slots[count] = closure
	if callee.Function.Captures == 0 {
		slots[count] = m.NewClosure(callee)
	}
	if count > arity {
		return 0
	}
	return e.returnFromTop(m.Partial(slots[count], slots[:count]))
}

// Shrink implements machine.Shrinker.
func (e *engine) Shrink() {
	const keptWords = 4 * firstCallWords
	if len(e.spare) > 1 || len(e.spare) == 1 && len(e.spare[0].Words) > keptWords {
		for _, s := range e.spare {
			e.stacks.Close(s)
		}
		e.spare = nil
	}
	e.stacks.Drain()
	if e.hasScratch {
		e.translator.DropScratch()
		e.generator.DropScratch()
		e.hasScratch = false
	}
}
