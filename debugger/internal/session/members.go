package session

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

// This file finds the true types of objects' variables, in classes that have type parameters or
// lie in functors. The type of the object often tells them. Otherwise its `new` does, but that is
// in the past, which cannot be visited while a value is printed. So printing notes what it
// lacks, and is done again once that has been looked for.

// maxSought bounds the variables that are looked for on behalf of one value.
const maxSought = 32

// A member is a variable of one object.
type member struct {
	identity int64
	variable dispatch.Variable
}

// memberTypes holds what has been looked for in the past of one run.
type memberTypes struct {
	found  map[member]*types.Type
	wanted []member
	// nextIdentity is the first that the program has yet to give out. An expression may use it.
	nextIdentity int64
}

// specialise makes the type of a member of a class as precise as an object's own type allows.
func (s *Session) specialise(owner *dispatch.Binding, static, object *types.Type) *types.Type {
	if owner == nil || static == nil || s.solver() == nil {
		return static
	}
	sig, env, _ := s.signature(owner.Class)
	if sig == nil {
		return static
	}
	return s.types.Specialise(env, static, sig.Self, object)
}

// trueVariableType returns the best type that is known for a variable of an object.
func (s *Session) trueVariableType(object show.Value, v dispatch.Variable) *types.Type {
	t := s.specialise(v.Owner, s.variableType(v), object.Type)
	if t == nil || !s.types.HasUnknowns(t) {
		return t
	}
	key := member{s.timeline.Machine.Field(object.Word, 1).Int(), v}
	found, isSought := s.members.found[key]
	if isSought && !s.types.HasUnknowns(found) && key.identity < s.members.nextIdentity {
		return found
	}
	if !isSought && len(s.members.wanted) < maxSought {
		s.members.wanted = append(s.members.wanted, key)
	}
	return t
}

// findWantedMembers looks for the types that printing has lacked, and reports whether it found any.
func (s *Session) findWantedMembers() (foundAny bool) {
	wanted := s.members.wanted
	s.members.wanted = nil
	if s.timeline.Ended() != nil {
		return false
	}
	for _, m := range wanted {
		if m.identity >= s.members.nextIdentity {
			continue // an expression has made the object, and the identity will be another's
		}
		present := s.solving(&Frame{activation: s.innermost()})
		t := s.types.Member(present, m.identity, m.variable.Owner, s.variableType(m.variable))
		if s.members.found == nil {
			s.members.found = map[member]*types.Type{}
		}
		s.members.found[m] = t
		foundAny = foundAny || !s.types.HasUnknowns(t)
	}
	return foundAny
}

// specialiseInClosure makes a type of a function's source as precise as the type of one of its
// closures allows.
func (s *Session) specialiseInClosure(function int32, static, closure *types.Type) *types.Type {
	site := s.functionSite(function)
	if site == nil || site.Result == nil {
		return static
	}
	missing := int(s.program.Functions[function].Arity)
	if missing > len(site.Params) {
		return static
	}
	general := site.Result
	for _, param := range slices.Backward(site.Params[len(site.Params)-missing:]) {
		if param.Type == nil {
			return static
		}
		general = types.NewGeneric(&types.Arrow{Label: param.Label, Param: param.Type, Result: general})
	}
	return s.types.Specialise(site.Env, static, general, closure)
}
