package reconstruct

import (
	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file reads the stack, at the present and at the moments of the past that searches find.

// An activation is one run of a function, seen at one of its instructions.
type activation struct {
	function *function // nil if nothing is known of it
	frame
	moment *moment
	depth  int

	// replacedBy is set if the code alone shows that the activation made the tail call that
	// began that one. It then has that one's moment, at which it is not on the stack.
	replacedBy *activation

	// An activation with no moment is only imagined. That of a functor has its argument, and
	// that of an inherited class has the type that its heir gives it.
	argument     *moduleName
	instantiates *instantiation

	entries [2]known[*entry] // without and with passing over loops
	maker   known[*activation]
	birth   known[*activation]
	hiders  map[*types.Path]*known[*activation]
}

func (a *activation) level() timeline.Level {
	return timeline.Level{Fiber: a.moment.fiber, Depth: a.depth}
}

// An instantiation is a type of the source, and the type that the same thing has elsewhere.
type instantiation struct {
	general *types.Type
	actual  placed
}

// placed is a type with the activation in which its unknowns have their meanings.
type placed struct {
	in *activation
	*types.Type
}

// known is a fact that is looked for only once.
type known[T any] struct {
	value   T
	isKnown bool
}

func (k *known[T]) get(find func() T) T {
	if !k.isKnown {
		k.value = find()
		k.isKnown = true
	}
	return k.value
}

// A frame is the part of a stack's frame that stays valid when the run moves.
type frame struct {
	instance *dispatch.Instance // nil for the glue of a call with too many arguments
	pc       int32
}

func (f frame) index() int32 {
	if f.instance == nil {
		return code.None
	}
	return f.instance.Index
}

// A sight is one fiber at one position of the run.
type sight struct {
	position timeline.Position
	fiber    interp.FiberID
}

// A moment is a position of the run, with as much of one fiber's stack as has been needed. No call
// leads from one fiber to another, so each is looked at alone.
type moment struct {
	sight
	depth       int     // of the innermost frame
	frames      []frame // innermost first
	activations map[int]*activation
	allocators  map[int64]*activation // by the identity of an object
	// The frames up to sharedDepth wait, unchanged, until a later moment. They are seen as of then.
	later       *moment
	sharedDepth int
	// spentBudget, unless 0, is the budget with which a search from here has been cut short.
	spentBudget int64
}

// standAt makes the moment at which a run stands the present.
func (s *Solver) standAt(t *timeline.Timeline) {
	if s.present != nil && s.timeline == t && s.present.position == t.Now() {
		return
	}
	s.timeline = t
	s.moments = map[sight]*moment{}
	clear(s.memos)
	s.present = s.now()
}

// now returns the moment at which the run stands, in the running fiber.
func (s *Solver) now() *moment { return s.momentOf(s.timeline.Now().Fiber) }

// momentOf is now for any fiber.
func (s *Solver) momentOf(fiber interp.FiberID) *moment {
	const firstFrames = 64
	key := sight{s.timeline.Now(), fiber}
	m := s.moments[key]
	if m == nil {
		m = &moment{sight: key, depth: s.timeline.Task.DepthOf(fiber), activations: map[int]*activation{}, allocators: map[int64]*activation{}}
		s.readFrames(m, firstFrames)
		s.moments[key] = m
	}
	return m
}

// readFrames copies the innermost frames of the moment at which the run stands.
func (s *Solver) readFrames(m *moment, count int) {
	m.frames = make([]frame, min(count, m.depth))
	for f := range s.timeline.Task.FramesOf(m.fiber) {
		i := m.depth - f.Depth
		if i >= len(m.frames) {
			break
		}
		m.frames[i] = frame{f.Instance, f.PC}
	}
}

// goTo makes the run stand at a moment, if it may.
func (s *Solver) goTo(m *moment) bool {
	return s.timeline.Now() == m.position || s.mayVisit() && s.timeline.Seek(m.position)
}

// frameAt returns the frame of a moment at a depth. It has no instance if there is none.
func (s *Solver) frameAt(m *moment, depth int) frame {
	const growth = 16
	i := m.depth - depth
	if depth < 1 || i < 0 {
		return frame{}
	}
	if i >= len(m.frames) {
		if !s.goTo(m) {
			return frame{}
		}
		s.readFrames(m, growth*i)
	}
	return m.frames[i]
}

func (s *Solver) activationAt(m *moment, depth int) *activation {
	for m.later != nil && depth <= m.sharedDepth {
		m = m.later
	}
	a := m.activations[depth]
	if a == nil {
		f := s.frameAt(m, depth)
		a = &activation{function: s.functionAt(f.index()), frame: f, moment: m, depth: depth}
		m.activations[depth] = a
	}
	return a
}

func (s *Solver) innermost() (f interp.Frame) {
	for f = range s.timeline.Task.Frames {
		break
	}
	return f
}

// running returns the innermost activation of the moment at which the run stands.
func (s *Solver) running() *activation {
	m := s.now()
	return s.activationAt(m, m.depth)
}

// onStack returns an activation as seen at a moment at which it has a frame, or nil.
func (s *Solver) onStack(a *activation) *activation {
	switch {
	case a == nil || a.moment == nil:
		return nil
	case a.replacedBy == nil:
		return a
	}
	callee := s.onStack(a.replacedBy)
	if callee == nil {
		return nil
	}
	if e := s.searchEntry(callee, true); e != nil && e.caller.function == a.function {
		return e.caller
	}
	return nil
}

// visit makes the run stand where an activation has a frame, and returns that frame.
func (s *Solver) visit(a *activation) (interp.Frame, bool) {
	a = s.onStack(a)
	if a == nil || !s.goTo(a.moment) {
		return interp.Frame{}, false
	}
	for f := range s.timeline.Task.FramesOf(a.moment.fiber) {
		if f.Depth == a.depth {
			return f, true
		}
	}
	return interp.Frame{}, false
}

// envOf returns the scope at an activation's instruction, or nil.
func (s *Solver) envOf(a *activation) *types.Env {
	if a.moment == nil {
		return nil
	}
	if c := s.callAt(a.function, a.pc); c != nil && c.site != nil {
		return c.site.Env
	}
	scope, err := s.inspector.Scope(a.index(), a.pc)
	if err != nil {
		return nil
	}
	s.ctx.Reach(scope.Env)
	return scope.Env
}
