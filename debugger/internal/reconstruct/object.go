package reconstruct

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

// This file finds the type arguments of an object's classes. An object has a part for its own
// class and one for each ancestor. The constructor that allocated it tells those of its own
// class, and each inherit clause then tells those of a parent.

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
