package native

// This file makes an engine.

import (
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/stack"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// Supported says whether this platform has a native engine.
const Supported = true

// An engine runs the code of one machine.
type engine struct {
	resume uint64 // the address that enter jumps to
	m      *machine.Machine
	state  *amd64.State
	stubs  *amd64.Stubs
	// The engine is dormant at first: see dormant_linux_amd64.go. It then has no region, arrays,
	// generator or entries, and its state is dormantState.
	region       region
	arrays       *amd64.Arrays
	dormantState amd64.State
	nextWake     int64 // the first step at which it may try to wake

	options    Options
	translator *translate.Translator
	generator  *amd64.Generator
	entries    []uint64 // by instance, the address of its checking entry
	sites      siteTable
	pool       pool
	compiled   int64 // the bytes that code and its sites have taken
	hasScratch bool  // whether it has compiled since it last shrank
	setbacks   map[*translate.Unit]setback
	attempt    *setback // of the compilation in progress, if that may be given up for its size

	cold      []*coldPage // by instance
	instances int         // the bound of their numbers
	recorders int         // how many of those have a profile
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
	// scannedWords is about how much of that stack has not changed since scanInTime collected.
	scannedWords int
	// holdsRegisters says that the frame on top has values in State.Saved.
	holdsRegisters bool

	trace trace
	// releaseWork is what the collector's current pass may still spend on evaluated frames.
	releaseWork int
}

// New makes an engine. It fails with ErrUnsupported if the system refuses to run
// generated code.
func (o Options) New(m *machine.Machine) (machine.Engine, error) {
	if err := quota.CanExecute(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnsupported, err)
	}
	layout := commonLayout()
	e := machine.Reuse[engine](m.Template)
	e.m, e.options = m, o
	e.stubs, e.sites = &layout.stubs, layout.sites
	e.evaluatedAddress = heap.Value(layout.stubs.Evaluated)
	e.state = &e.dormantState
	e.nextWake = o.DormantSteps
	e.state.TraceException = heap.Unit
	e.pace = e.choosePace()
	return e, nil
}

// Close implements machine.Engine.
func (e *engine) Close() {
	e.stacks.CloseAll()
	e.region.close()
	template := e.m.Template
	*e = engine{spare: e.clearedStack(), cold: e.clearedPages()}
	machine.Recycle(template, e)
}

// clearedStack returns the engine's spare stacks, if there is just one and that is as small as a new one.
func (e *engine) clearedStack() []*stack.Stack {
	if len(e.spare) != 1 || len(e.spare[0].Words) != firstCallWords {
		return nil
	}
	clear(e.spare[0].Words)
	clear(e.spare[1:cap(e.spare)])
	return e.spare
}

// clearedPages returns the engine's pages of cold instances, if there are few.
func (e *engine) clearedPages() []*coldPage {
	const mostKept = 16
	if len(e.cold) > mostKept {
		return nil
	}
	for _, page := range e.cold {
		if page != nil {
			*page = coldPage{}
		}
	}
	return e.cold
}

// Reserve implements machine.Engine. The number of instances is a power of two, so a mask
// keeps any number within the table.
func (e *engine) Reserve(instances int) {
	e.instances = instances
	e.cold = append(e.cold, make([]*coldPage, max(instances/coldsInPage+1-len(e.cold), 0))...)
	if !e.isDormant() {
		e.reserveEntries()
	}
}

func (e *engine) reserveEntries() {
	uncompiled := []uint64{e.region.address(e.stubs.ColdInstance)}
	e.entries = append(e.entries, slices.Repeat(uncompiled, e.instances-len(e.entries))...)
	e.state.Entries = uint64(addressOf(&e.entries[0]))
	e.state.InstanceMask = 2 * uint64(e.instances-1)
}
