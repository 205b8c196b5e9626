package session

import (
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/reconstruct"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file gives the true types of what a frame holds, where the source has type variables or
// a functor's parameters. Finding them may visit the past, which cannot be done within a Try.

// typingBudget is the work, in ticks, that finding the types of one value may spend in the past.
const typingBudget = 100_000_000

// solver returns what reconstructs the program's types, or nil if it has none.
func (s *Session) solver() *reconstruct.Solver {
	if s.types == nil {
		s.types = reconstruct.New(s.program, s.inspector)
	}
	return s.types
}

// A pastFinder lets the solver search the past, within a budget.
type pastFinder struct {
	*Session
	budget int64
}

func (p pastFinder) Visit(look func()) error {
	return p.inPast(p.budget, func() error {
		look()
		return nil
	})
}

func (p pastFinder) Budget() int64 {
	if p.search == nil {
		return p.budget
	}
	return min(p.budget, p.search.lastWork-p.timeline.Work())
}

func (p pastFinder) BackToCall(level interp.Level, loop []int32) bool {
	isMember := func(i *dispatch.Instance) bool { return i != nil && slices.Contains(loop, i.Index) }
	tick, err := p.findCall(level, func(c call) bool {
		isLoop := c.isTail && isMember(c.caller.instance) && isMember(c.callee)
		isFromPartial := c.caller.instance != nil && c.caller.instance.IsPartial()
		return !isFromPartial && !isLoop
	})
	if err != nil {
		return false
	}
	p.backToBefore(tick)
	return true
}

func (p pastFinder) BackToBirth(v heap.Value) bool { return p.backToBirth(v) == nil }

// solving names a frame for the solver.
func (s *Session) solving(f *Frame) reconstruct.Frame {
	return reconstruct.Frame{Timeline: s.timeline, Past: pastFinder{s, s.typingBudget}, Level: f.activation.Level}
}

// trueType returns what a type of a frame's source means in that frame. Either may be nil.
func (s *Session) trueType(f *Frame, static *types.Type) *types.Type {
	if f == nil || static == nil || s.solver() == nil {
		return static
	}
	return s.types.Type(s.solving(f), s.typingEnv(f), static)
}

// typingEnv returns a scope in which a frame's types have a meaning, even in the library.
func (s *Session) typingEnv(f *Frame) *types.Env {
	if scope := s.scope(f); scope != nil {
		return scope.Env
	}
	if site := s.functionSite(f.activation.Instance.Index); site != nil {
		return site.Env
	}
	if s.solver() == nil {
		return s.untyped
	}
	_, standard := s.inspector.Sites()
	return standard
}

// functionSite returns the types that the source gives a function, or nil.
func (s *Session) functionSite(index int32) *lower.FunctionSite {
	if s.solver() == nil {
		return nil
	}
	return s.types.Function(index)
}

// parameters returns the labels and the true types of a frame's parameters, in the order of
// the source. Parameter i is in slot Arity-1-i. A type that is not known is nil.
func (s *Session) parameters(f *Frame) []lower.Parameter {
	params := s.staticParameters(f.activation.Instance)
	for i := range params {
		params[i].Type = s.trueType(f, params[i].Type)
	}
	return params
}

// staticParameters is parameters, with the types of the source.
func (s *Session) staticParameters(instance *dispatch.Instance) []lower.Parameter {
	params := make([]lower.Parameter, instance.Function.Arity)
	if site := s.functionSite(instance.Index); site != nil {
		copy(params[len(params)-len(site.Params):], site.Params)
	}
	return params
}

// resultType returns the true type of what a frame will return, or nil.
func (s *Session) resultType(f *Frame) *types.Type {
	site := s.functionSite(f.activation.Instance.Index)
	if site == nil {
		return nil
	}
	return s.trueType(f, site.Result)
}

// reveal returns the type that an abstract one hides, or nil.
func (s *Session) reveal(env *types.Env, abstract *types.Constr) *types.Type {
	if env == s.untyped || s.solver() == nil {
		return nil
	}
	env.Ctx().Reach(env)
	return s.types.Reveal(abstract)
}

// unseal returns the record or variant type that is behind an abstract type, or else t itself.
func (s *Session) unseal(env *types.Env, t *types.Type) *types.Type {
	const maxSeals = 100
	hidden := t
	for seals := 0; hidden != nil && seals < maxSeals; seals++ {
		_, _, decl := env.ConcreteDecl(hidden)
		if decl != nil && decl.Kind != types.AbstractType {
			return hidden
		}
		abstract, isNamed := env.Expand(hidden).Desc().(*types.Constr)
		if !isNamed {
			break
		}
		hidden = s.reveal(env, abstract)
		if hidden != nil { // at the level of its arguments, which may not be generic
			hidden = env.Ctx().NewConstr(hidden.Desc().(*types.Constr).Path, abstract.Args...)
		}
	}
	return t
}
