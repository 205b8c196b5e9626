package reconstruct

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file finds the maker of an activation: the activation of the enclosing function that
// made its closure or, for a method, its object.
//
// The nearest frame of that function need not be the one, and the right one may be gone.
// There are two sure ways. The closure can be traced back from the call, through variables
// and parameters, to the place where it is written. Or the past can be searched for the birth
// of its block. That takes longer, and a function that captures nothing has no such birth.

// makerOf returns the maker of an activation, or nil.
func (s *Solver) makerOf(a *activation) *activation {
	if a.moment == nil || a.function == nil || a.function.outer == nil {
		return a.maker.value
	}
	return a.maker.get(func() *activation {
		if !s.descend() {
			return nil
		}
		defer s.ascend()
		if installer := s.installerOf(a); installer != nil {
			return installer
		}
		if a.function.site == nil || !a.function.site.IsMethod {
			if maker := s.tracedMaker(a); maker != nil {
				return maker
			}
		}
		return s.birthplace(a)
	})
}

// callsSibling is the keeper of makers: the callee is named by a let of the function around both.
func callsSibling(caller *function, c *call, callee *function) bool {
	if c == nil || callee == nil || caller.outer == nil || caller.outer != callee.outer {
		return false
	}
	name, isName := c.Callee.(*ir.Var)
	return isName && caller.outer.valueOf(name) == callee.Lambda
}

// tracedMaker finds a maker by tracing, or returns nil.
func (s *Solver) tracedMaker(a *activation) *activation {
	// In a chain of continuations, each is traced through the one before. A birth cuts that short.
	const longChain = 3
	if s.tracing >= longChain && a.instance.Function.Captures > 0 {
		return nil
	}
	s.tracing++
	defer func() { s.tracing-- }()
	e := s.entryOf(a, callsSibling)
	if e == nil {
		return nil
	}
	maker, _ := s.traceCallee(e)
	return maker
}

// traceCallee traces the function of a call back to where it is written, and reports whether
// it has got there. The maker is nil for a function of the top level.
func (s *Solver) traceCallee(e *entry) (maker *activation, isTraced bool) {
	f := e.callee
	for e != nil && e.inPartial != nil {
		e = s.earlierCall(e)
	}
	if e == nil || !e.isOwnClosure {
		return nil, false
	}
	maker, written := s.trace(e.caller, e.call.callee())
	if site := e.call.site; written == nil && site != nil && site.Application != nil {
		functor := s.evaluate(e.caller, site.Application.Functor)
		maker, written = functor.in, functor.function
	}
	if written != f {
		return nil, false
	}
	return maker, true
}

// trace follows a value of an activation back to the function that it is a closure of, and the
// activation in which that was made. The function is nil if the value is computed or cast.
func (s *Solver) trace(a *activation, value operand) (maker *activation, written *function) {
	if a == nil || a.function == nil || s.sites.IsCast(value.code) || !s.descend() {
		return nil, nil
	}
	defer s.ascend()
	switch e := ir.Bare(value.code).(type) {
	case *ir.Lambda:
		return a, s.functionOf(s.sites.Trace.Of(e))
	case *ir.Bind:
		return a, s.functionOf(s.sites.Trace.Of(e.Function))
	case ir.Known:
		return nil, s.functionOf(s.sites.Trace.Function(e.Symbol))
	case *ir.Var:
		return s.traceVariable(a, e)
	default:
		return s.traceComponent(a, value.source)
	}
}

func (s *Solver) traceVariable(a *activation, v *ir.Var) (*activation, *function) {
	if v.Assigned {
		return nil, nil
	}
	if value := a.function.valueOf(v); value != nil {
		return s.trace(a, operand{code: value})
	}
	i := a.function.paramIndex(v)
	if i < 0 {
		return s.trace(s.makerOf(a), operand{code: v})
	}
	n := len(a.function.Lambda.Params) - i
	e := s.entryOf(a, passesOn(n))
	arg, e := s.argumentFor(e, n)
	if e == nil {
		return nil, nil
	}
	return s.trace(e.caller, arg)
}

// passesOn returns the keeper of the parameter that is nth from the last.
func passesOn(n int) keeper {
	return func(caller *function, c *call, _ *function) bool {
		position := len(caller.Lambda.Params) - n
		if c == nil || n > c.count() || position < 0 {
			return false
		}
		return caller.paramIndex(c.argument(c.count()-n).code) == position
	}
}

// traceComponent is trace for a name such as Names.add, where Names is made by a functor.
func (s *Solver) traceComponent(a *activation, source *typed.Expr) (*activation, *function) {
	if source == nil {
		return nil, nil
	}
	name, isName := source.Desc.(*typed.Var)
	if !isName || name.Path.Parent == nil {
		return nil, nil
	}
	module := s.moduleAt(a, name.Path.Parent)
	id := module.member(types.Values, name.Path.Name)
	if id == nil {
		return nil, nil
	}
	written := s.functionOf(s.sites.Trace.Of(s.sites.Named(id)))
	if written == nil || module.in == nil || written.outer != module.in.function {
		return nil, nil
	}
	return module.in, written
}

// isHonest reports whether a call's types are sure to be those of the function that it
// entered. After Obj.magic they need not be, unless the function can be traced.
func (s *Solver) isHonest(e *entry) bool {
	isNamed := e.call.site != nil && e.call.site.IsNamed && e.isOwnClosure
	if isNamed || !s.sites.ProgramCasts() && !s.disguises(e.caller.function) {
		return true
	}
	_, isTraced := s.traceCallee(e)
	return isTraced
}

// birthplace finds a maker by the birth of the activation's closure or receiver.
func (s *Solver) birthplace(a *activation) *activation {
	return a.birth.get(func() *activation {
		compiled := a.instance.Function
		isMethod := a.function.site != nil && a.function.site.IsMethod
		if !isMethod && compiled.Captures == 0 || !s.mayVisit() {
			return nil
		}
		f, found := s.visit(a)
		if !found {
			return nil
		}
		slot := compiled.Arity
		if isMethod {
			slot--
		}
		if !s.past.BackToBirth(f.Slots[slot]) {
			return nil
		}
		maker := s.running()
		if isMethod {
			return s.constructorFor(maker, f.Instance.Binding, a.function.outer)
		}
		if maker.function != a.function.outer {
			return nil // Marshal or Obj has copied the closure
		}
		return maker
	})
}
