// Package machine is what the engines share: a loaded program with its heap and
// dispatch tables, the safe point, primitives, and the instructions that are not
// worth an engine's own code.
//
// There are two ways to fail. An ML exception is the result heap.Raised, with the
// exception in Machine.Exception. An end that ML cannot catch is a panic with a
// *Stop, which Protect turns into an error.
//
// Invariants:
//   - No value is trusted to have its type. Code that depends on a value's shape
//     checks it, and calls Fault if the check fails. So any other panic, such as an
//     index out of range, is a bug in omlvm, and Protect reports it as one.
//   - A value that is kept across an allocation is a root: it is held, it is one of
//     an instruction's Args, or it is in a field that ScanRoots presents.
//   - Work that grows with a value is charged as steps, so the limits bound all of it.
//     Long work is also counted as it goes, so that a deadline can end it: see package lookout.
//   - A machine belongs to one goroutine at a time. Only Interrupt and SampleDue may
//     be used from another.
package machine

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/lookout"
)

// An Engine executes instances. It owns the stack.
type Engine interface {
	Fibers
	// Call applies a closure of any arity, and returns heap.Raised if that raises.
	// It is re-entrant, copies f and args before anything is allocated, and leaves
	// the stack as it found it even when a panic passes through. It defers
	// Machine.CatchRefusal or its like, to run while the frames are still there.
	Call(f heap.Value, args Args) heap.Value
	// ScanRoots presents each live value of the stack, and any that translated code
	// keeps, exactly once.
	ScanRoots(c *heap.Collection)
	// Walk yields the active frames, innermost first, inlined ones included.
	Walk(yield func(Frame) bool)
	// Backtrace returns up to MaxBacktrace frames that the last exception raised
	// has passed through, innermost first.
	Backtrace() []Frame
	// StackLeft returns by how many bytes the running stack may grow before it overflows.
	StackLeft() int64
	dispatch.Reserver
	// Close returns the engine's memory to the system.
	Close()
}

// Args are the operands of an instruction, in the order of the stack: the first
// is last. The engine keeps them up to date across collections.
type Args []heap.Value

// At returns operand i.
func (a Args) At(i int) heap.Value { return a[len(a)-1-i] }

// A Primitive is a function that ML calls and Go implements. It keeps no state
// outside the machine, so that a snapshot is complete.
type Primitive struct {
	Arity int32
	Call  func(m *Machine, a Args) heap.Value
	// Math, unless nil, is the same function on unboxed floats. One of arity 1 ignores y.
	Math func(x, y float64) float64
}

// Limits bound what a program may use. Zero means the default.
type Limits struct {
	Heap  int64 // bytes of live blocks; by default, what the system gives
	Stack int64 // bytes; by default DefaultStack, or Heap if that is less
	Steps int64 // safe points in one outermost call; by default, any number
}

const (
	// DefaultStack allows a million frames of sixteen words.
	DefaultStack    = 128 << 20
	minDefaultStack = 1 << 20
	// defaultTableBudget bounds the dispatch tables when the heap has no limit.
	defaultTableBudget = 1 << 30
	minTableBudget     = 4 << 20
)

// Config says how a machine is made.
type Config struct {
	// NewEngine is called before the program is loaded, so it must not yet look at
	// the heap or the tables.
	NewEngine  func(*Machine) (Engine, error)
	Primitives func(name string) (Primitive, bool)
	Host       host.Host
	Limits     Limits
	// Stress, unless zero, forces a checked collection at every Stress-th allocation.
	Stress int
	// Observer, unless nil, receives the events that SamplesCPU and CountsSends ask for.
	Observer                Observer
	SamplesCPU, CountsSends bool
	// IsSolo says that the machine is the only one of its process, and will have no deadline.
	// So its heap need not start small, and its native code needs no lookouts.
	IsSolo bool
	// IsModel says that a template's machine will never run, and so needs no more primitives.
	IsModel bool
}

// A Machine runs one program. Generated code reads its fields by their offsets.
type Machine struct {
	heap.Heap
	// Fuel counts down at each safe point; when it is negative, the engine asks PollIsDue.
	Fuel int64
	// SampleDue is nonzero when Sample is due.
	SampleDue atomic.Uint32
	// Exception is the last exception raised.
	Exception heap.Value
	// OutOfBounds and DivisionByZero are the exceptions of the checks that instructions make.
	// They never move.
	OutOfBounds, DivisionByZero heap.Value
	Globals                     []heap.Value
	Constants                   []heap.Value
	Tables                      dispatch.Tables

	Program *code.Program
	// Template is what the machine was made from, or nil.
	Template *Template
	Engine   Engine
	Host     host.Host
	Limits   Limits
	// NextInit is the index in Program.Inits of the next to run.
	NextInit int
	// Outputs are the channels that may hold output not yet written.
	Outputs []heap.Value
	// RecordBacktraces says that handlers may ask for the backtrace.
	RecordBacktraces bool
	// SamplesCPU and CountsSends say which hooks translated code must call.
	SamplesCPU, CountsSends bool
	// Context, unless nil, stops the run when it is done.
	Context context.Context
	// Extended says that the program has grown since it was loaded.
	Extended bool
	// OnPoll, unless nil, is called at the end of each Poll.
	OnPoll func()
	// Text is for a primitive that builds a text outside the heap. That primitive drops it.
	Text lookout.Buffer
	// IsSolo is as in Config.
	IsSolo bool
	// Undisturbed holds back finalisers, signal handlers and the preemption of threads.
	Undisturbed bool

	newEngine        func(*Machine) (Engine, error)
	lookup           func(name string) (Primitive, bool)
	primitives       []Primitive
	staticConstants  int // how many of Constants never move
	predefined       [code.ExceptionCount]heap.Value
	exceptionPrinter heap.Value // a closure, or unit
	returnHook       heap.Value // likewise
	observer         Observer
	async            async
	restored         restoration
	preemption       preemption

	granted       int64     // the steps taken once Fuel is zero
	withheld      int64     // the fuel until the next poll that is not yet in Fuel
	lastStep      int64     // the last step that the limit allows
	depth         int       // the calls of Protect in progress
	emptyDeadline time.Time // one that has passed without ending its context
	interrupted   atomic.Bool
	arguments     Args          // scratch for Call
	pendingPairs  []pendingPair // scratch for comparisons
}

// New loads a verified program. It runs nothing.
func New(p *code.Program, config Config) (*Machine, error) {
	m := &Machine{}
	m.configure(p, config)
	if err := m.open(config.Stress); err != nil {
		return nil, err
	}
	return m, nil
}

// configure starts a machine, which has no heap and no engine yet.
func (m *Machine) configure(p *code.Program, config Config) {
	*m = Machine{
		Program: p, Host: config.Host, Limits: config.Limits, lookup: config.Primitives, newEngine: config.NewEngine,
		Exception: heap.Unit, exceptionPrinter: heap.Unit, returnHook: heap.Unit, async: async{onSignal: heap.Unit},
		preemption: preemption{scheduler: heap.Unit, threads: heap.Unit},
		observer:   config.Observer, SamplesCPU: config.SamplesCPU, CountsSends: config.CountsSends, IsSolo: config.IsSolo,
	}
	if m.Limits.Stack == 0 {
		m.Limits.Stack = DefaultStack
		if m.Limits.Heap != 0 {
			m.Limits.Stack = min(DefaultStack, max(m.Limits.Heap, minDefaultStack))
		}
	}
	if m.Host == nil {
		m.Host = &host.System{}
	}
	m.SetKeeper(code.TagFiber, fiberKeeper{m})
	m.Look = m.look
}

func (m *Machine) heapConfig(stress int) heap.Config {
	return heap.Config{Client: heapClient{m}, Limit: m.Limits.Heap, Stress: stress, StartsRoomy: m.IsSolo}
}

// open makes the heap and the engine, and loads the program.
func (m *Machine) open(stress int) error {
	if err := m.Open(m.heapConfig(stress)); err != nil {
		return err
	}
	engine, err := m.newEngine(m)
	if err == nil {
		m.Engine = engine
		err = m.loadFirst(m.Program)
	}
	if err != nil {
		m.Close()
	}
	return err
}

// Close returns the machine's memory to the system. It must not be used again.
func (m *Machine) Close() {
	if m.Engine != nil {
		m.Engine.Close()
		m.Engine = nil
	}
	m.Heap.Close()
	m.pendingPairs = nil
}

// Ask passes a request to the host. A request that blocks counts as a safe point
// for cancellation.
func (m *Machine) Ask(r host.Request) (reply host.Reply) {
	m.Work(workPerRequest)
	m.Wait(SystemCall, func() { reply = m.Host.Do(r) })
	m.async.asked = m.async.onSignal != heap.Unit
	m.shortenTurn()
	if reply.Err != "" {
		m.CheckCancelled()
	}
	return reply
}

// heapClient is the machine as its heap sees it.
type heapClient struct{ *Machine }

func (m heapClient) ScanRoots(c *heap.Collection) {
	c.Visit(&m.Exception)
	c.Visit(&m.exceptionPrinter)
	c.Visit(&m.returnHook)
	c.Visit(&m.async.onSignal)
	c.Visit(&m.preemption.scheduler)
	c.Visit(&m.preemption.threads)
	c.VisitAll(m.Globals)
	c.VisitAll(m.Outputs)
	c.VisitAll(m.Constants[m.staticConstants:])
	m.Engine.ScanRoots(c)
}

func (m heapClient) Collecting() { m.sampleIfDue("") }

func (m heapClient) Collected(major bool) {
	if major {
		m.sampleIfDue(MajorCollection)
		// Few steps may separate collections that each take long.
		m.pollSoon()
	} else {
		m.sampleIfDue(MinorCollection)
	}
}
