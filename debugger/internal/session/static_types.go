package session

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// parameterTypes returns the type of each parameter of a frame's function, or nil where it has no name.
func (s *Session) parameterTypes(f *Frame) []*types.Type {
	function := f.function()
	parameters := make([]*types.Type, function.Arity)
	for _, local := range function.Debug.Locals {
		isParameter := local.Home != code.InClosure && local.Home != code.InVariable && local.Index < function.Arity
		if isParameter {
			parameters[function.Arity-1-local.Index] = s.localType(place{f.activation.Instance.Index, bodyOf(function)}, local)
		}
	}
	return parameters
}

// resultType returns the type of the result of a frame's function, or nil.
func (s *Session) resultType(f *Frame) *types.Type {
	if scope := s.scopeAt(place{f.activation.Instance.Index, bodyOf(f.function())}); scope != nil {
		return scope.Type
	}
	return nil
}
