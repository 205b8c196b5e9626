package reconstruct

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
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
		return c != nil && n <= c.count() && position >= 0 && caller.paramIndex(c.argument(c.count()-n).code) == position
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

// constructorFor returns the activation of the function that set up one class's part of an
// object, given the activation that allocated the object.
func (s *Solver) constructorFor(allocator *activation, part *dispatch.Binding, setUp *function) *activation {
	for allocator.function != nil && allocator.instance.Function.Code[allocator.pc].Op == code.CopySelf {
		// A copy has the types of its original, whose methods' maker is that of the copying code.
		original := s.methodAround(allocator)
		if original == nil {
			return nil
		}
		f, found := s.visit(original)
		if !found || !s.mayVisit() || !s.past.BackToBirth(f.Slots[f.Instance.Function.Arity-1]) {
			return nil
		}
		allocator = s.running()
	}
	if allocator.function == nil {
		return nil
	}
	made := allocator.instance.Binding
	switch op := allocator.instance.Function.Code[allocator.pc].Op; {
	case op == code.Object && allocator.function == setUp, op == code.NewObject && made == part:
		return allocator
	case op == code.NewObject:
		return s.inheritedPart(allocator, made, part, setUp)
	default:
		return nil
	}
}

// methodAround returns the activation of the innermost method that an activation's code is in, or nil.
func (s *Solver) methodAround(a *activation) *activation {
	for a != nil && a.function != nil {
		if a.function.site != nil && a.function.site.IsMethod {
			return a
		}
		a = s.makerOf(a)
	}
	return nil
}

// inheritedPart imagines the activation of an ancestor's constructor, from that of its heir.
// The inherit clause says what the ancestor's type variables are.
func (s *Solver) inheritedPart(heir *activation, binding, part *dispatch.Binding, setUp *function) *activation {
	parents := s.sites.Class(binding.Class.Symbol).Parents
	i := slices.IndexFunc(binding.Parents, func(parent *dispatch.Binding) bool { return descendsFrom(parent, part) })
	if i < 0 || i >= len(parents) {
		return nil
	}
	parent := binding.Parents[i]
	constructor := s.functionOf(s.sites.Trace.Of(s.sites.Class(parent.Class.Symbol).Constructor))
	if constructor == nil {
		return nil
	}
	general := s.shapeOf(s.sites.Class(parent.Class.Symbol).Type)
	imagined := &activation{function: constructor, instantiates: &instantiation{general, placed{heir, s.shapeOf(parents[i])}}}
	if parent != part {
		return s.inheritedPart(imagined, parent, part, setUp)
	}
	if constructor != setUp {
		return nil
	}
	return imagined
}

// descendsFrom reports whether a binding is another, or inherits it.
func descendsFrom(binding, ancestor *dispatch.Binding) bool {
	return binding == ancestor || slices.ContainsFunc(binding.Parents, func(parent *dispatch.Binding) bool {
		return descendsFrom(parent, ancestor)
	})
}

// Member returns the true type of a member of an object of the present, from where the object
// was made. The member has a static type in the class of one part of the object. The
// result is exported, even if nothing is found.
func (s *Solver) Member(f Frame, identity int64, part *dispatch.Binding, static *types.Type) (actual *types.Type) {
	class := s.sites.Class(part.Class.Symbol)
	s.ctx.Reach(class.Env)
	s.ask(f, func(*activation) {
		actual = s.export(nil, static)
		if len(s.unknownsOf(static)) == 0 {
			return
		}
		allocator := s.allocatorOf(identity)
		if allocator == nil {
			return
		}
		setUp := s.functionOf(s.sites.Trace.Of(class.Constructor))
		if setUp == nil { // one instruction makes the object
			setUp = s.methodsMaker(part)
		}
		if maker := s.constructorFor(allocator, part, setUp); maker != nil {
			actual = s.export(maker, static)
		}
	})
	return actual
}

// allocatorOf returns the activation that allocated an object of the present, or nil.
func (s *Solver) allocatorOf(identity int64) *activation {
	allocator, isKnown := s.present.allocators[identity]
	if isKnown || !s.mayVisit() || !s.goTo(s.present) {
		return allocator
	}
	object, found := s.timeline.FindObject(identity)
	if found && s.past.BackToBirth(object) {
		allocator = s.running()
	}
	s.present.allocators[identity] = allocator
	return allocator
}

// methodsMaker returns the function that the methods of a class are written in, or nil.
func (s *Solver) methodsMaker(part *dispatch.Binding) *function {
	for _, method := range part.Class.Methods {
		if f := s.functionAt(method.Function); f != nil {
			return f.outer
		}
	}
	return nil
}
