// Package reconstruct finds the true types of a paused program's values, after Goldberg and
// Gloger, "Polymorphic type reconstruction for garbage collection without tags".
//
// Values carry no types, and the type that the source gives a variable may hold unknowns: type
// variables, the types of a functor's parameter, existential types. In
//
//	let report title items = List.iter (fun x -> show title x) items
//	let () = report "suits" [Hearts]
//
// x has the type 'a. But each activation of a function has one meaning for each unknown, and
// the run tells it. If the unknown occurs in the type of a parameter, the call that began the
// activation has an argument there, whose type is found in the same way in the caller. If it
// belongs to an enclosing function, it means what it did in the activation that made the
// closure. So x is an element of what List.iter was given, which is report's items, which is
// a suit list. Only the unknowns that are asked for are looked for.
//
// A reader may take the files in this order:
//
//	activation.go  frames, of the present and of the past
//	solve.go       the meaning of an unknown in an activation
//	project.go     reading an unknown off an argument's type
//	export.go      types that mean the same in every activation
//	entry.go       the call that began an activation, with tails.go and search.go
//	maker.go       the activation that made a closure or, with object.go, an object
//	handler.go     the activation that installed an effect handler
//	module.go      functors' arguments, and the types that signatures hide
//	existential.go the types that constructors hide
//	outer.go       the variables that a closure has not captured
//	assume.go      checking an expression under the true types
//
// Invariants:
//   - A conclusion is certain. When a step is in doubt, or history or the budget ends, the
//     unknown stays one: a variable or an abstract type.
//   - An exported type holds no unknown of any activation, so it is never solved twice.
//   - The types of the source are not changed, and the run is left where it stood.
package reconstruct

import (
	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Past searches a recorded run.
type Past interface {
	// Visit calls look, which may move the run and use the other methods, and then puts the
	// run back. It fails if look had to be cut short.
	Visit(look func()) error
	// Budget returns how much work a visit may do.
	Budget() int64
	// BackToCall goes to just before the instruction that began the frame at a level: a call, or a
	// return to glue. It passes over partial applications, and over the tail calls between
	// the functions of a loop.
	BackToCall(level timeline.Level, loop []int32) bool
	// BackToBirth goes to just before the instruction that made a block.
	BackToBirth(v heap.Value) bool
}

// A Solver reconstructs types in one program, over any number of runs.
type Solver struct {
	program   *code.Program
	inspector *driver.Inspector
	sites     *lower.Sites
	ctx       *types.Ctx
	// env finds every declaration that has been met, and has no equations.
	env *types.Env

	// What is known of the program.
	functions    map[*ir.Emitted]*function
	byIndex      map[int32]*function
	tails        tailCalls
	pathUnknowns map[*types.Path][]unknown
	// arguments names the arguments of functors that have no name, and unnamed leads back.
	arguments map[*typed.ModuleExpr]*types.Path
	unnamed   map[*types.Ident]*typed.ModuleExpr
	// hidden has what each exported abstract type hides, or nil if nothing is known.
	hidden map[*types.Path]*types.Path

	// What is known of the run.
	timeline *timeline.Timeline
	past     Past
	present  *moment
	moments  map[sight]*moment
	access   access
	// memos has what is known of the unknowns of each activation. That of nil is for the top level.
	memos   map[*activation]*memo
	depth   int // of the searches in progress
	tracing int // how many of them trace a closure to its maker
}

// access says whether a question may look into the past.
type access uint8

const (
	notYet access = iota
	granted
	refused
)

// New returns a solver, or nil if the program's types are not known.
func New(p *code.Program, inspector *driver.Inspector) *Solver {
	sites, env := inspector.Sites()
	if sites == nil {
		return nil
	}
	return &Solver{
		program: p, inspector: inspector, sites: sites, ctx: env.Ctx(), env: env,
		functions: map[*ir.Emitted]*function{}, byIndex: map[int32]*function{}, tails: tailCalls{program: p},
		pathUnknowns: map[*types.Path][]unknown{}, hidden: map[*types.Path]*types.Path{},
		arguments: map[*typed.ModuleExpr]*types.Path{}, unnamed: map[*types.Ident]*typed.ModuleExpr{},
		memos: map[*activation]*memo{}, access: refused,
	}
}

// A Frame names an activation of the moment at which a run stands.
type Frame struct {
	Timeline *timeline.Timeline
	Past     Past
	Level    timeline.Level
}

// Forget drops what is known of the run, whose future has changed.
func (s *Solver) Forget() { s.present = nil }

// needsPast is the panic that ends a first try at a question.
type needsPast struct{}

// ask calls answer on the activation of a frame. Most questions need only the stack, and
// leaving the present copies the heap. So answer is first tried without the past, then with
// it, and if that is cut short, with only what has been learnt by then.
func (s *Solver) ask(f Frame, answer func(*activation)) {
	s.standAt(f.Timeline)
	if s.present.spentBudget > 0 && f.Past.Budget() > 2*s.present.spentBudget {
		s.Forget() // what was left open may now be found
		s.standAt(f.Timeline)
	}
	s.past = f.Past
	asked := s.momentOf(f.Level.Fiber)
	try := func(mode access) (isAnswered bool) {
		s.access = mode
		defer func() {
			if !isAnswered {
				clear(s.memos) // some are half made
			}
			s.access = refused
			s.depth = 0
		}()
		return s.attempt(func() { answer(s.activationAt(asked, f.Level.Depth)) })
	}
	if s.present.spentBudget == 0 {
		budget := f.Past.Budget()
		if try(notYet) || f.Past.Visit(func() { try(granted) }) == nil {
			return
		}
		s.present.spentBudget = max(budget, 1)
	}
	try(refused)
}

// attempt calls f, so that no rollback of types undoes what it learns.
func (s *Solver) attempt(f func()) (isDone bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (needsPast{}) {
			panic(cause)
		}
	}()
	s.ctx.StartDefinition()
	s.ctx.Untrailed(f)
	return true
}

// mayVisit reports whether the run may be moved.
func (s *Solver) mayVisit() bool {
	if s.access == notYet {
		panic(needsPast{})
	}
	return s.access == granted
}

// Type returns what a type of a frame's source means in that frame.
func (s *Solver) Type(f Frame, env *types.Env, static *types.Type) (actual *types.Type) {
	if static == nil {
		return nil
	}
	s.ctx.Reach(env)
	if len(s.unknownsOf(static)) == 0 {
		return static
	}
	s.ask(f, func(a *activation) {
		actual = static
		if len(s.openIn(a, static)) > 0 {
			actual = s.export(a, static)
		}
	})
	return actual
}

// Function returns the types that the source gives a function of the program, or nil.
func (s *Solver) Function(index int32) *lower.FunctionSite {
	if f := s.functionAt(index); f != nil {
		return f.site
	}
	return nil
}

// ResultOfCall returns the type that the source gives the result of a call instruction, or nil.
func (s *Solver) ResultOfCall(function, pc int32) *types.Type {
	if c := s.callAt(s.functionAt(function), pc); c != nil {
		return c.resultType()
	}
	return nil
}

// HasUnknowns reports whether a type may say less than the run does.
func (s *Solver) HasUnknowns(t *types.Type) bool {
	isOpen := false
	s.ctx.Walk(func(part *types.Type) bool {
		switch part.Desc().(type) {
		case *types.Arrow, *types.Object: // these print the same at any type
			return false
		case *types.Constr:
			isOpen = isOpen || s.isOpen(part) || len(s.unknownsBehind(part.Desc().(*types.Constr).Path)) > 0
		case *types.Variant:
			isOpen = isOpen || len(s.unknownsOf(part)) > 0
			return false
		case *types.Var:
			isOpen = true
		}
		return !isOpen
	}, t)
	return isOpen
}
