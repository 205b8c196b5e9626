package session

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// declarationOf returns the declaration of an exception, or of another extension constructor, or
// nil if that is in doubt. A later or an inner declaration may have taken its name. InScope is
// what that name means in env, or nil.
func (s *Session) declarationOf(env *types.Env, name string, constructor heap.Value, inScope *types.Constructor) *types.Constructor {
	if env == s.untyped || s.solver() == nil {
		return inScope
	}
	name = name[strings.LastIndexByte(name, '.')+1:]
	if _, isListed := s.extensions[name]; !isListed {
		env.Ctx().Untrailed(func() { s.extensions[name] = s.inspector.Extensions(name) })
	}
	candidates := slices.Clip(s.extensions[name])
	isInScope := func(e driver.Extension) bool { return e.Path == inScope.Path }
	if inScope != nil && !slices.ContainsFunc(candidates, isInScope) {
		candidates = append(candidates, s.inspector.Extension(env, inScope))
	}
	var unplaced []*types.Constructor
	for _, e := range candidates {
		// The library's name for a predefined exception is no global of the program.
		global := slices.Index(s.program.Globals, e.Symbol)
		if global < 0 {
			unplaced = append(unplaced, e.Constructor)
		} else if s.globalAt(global, e.Fields) == constructor {
			return e.Constructor
		}
	}
	if len(unplaced) != 1 {
		return nil
	}
	return unplaced[0]
}

// globalAt returns the value that some fields lead to from a global, or unit if there is none yet.
func (s *Session) globalAt(index int, fields []int) heap.Value {
	m := s.timeline.Machine
	if m.Globals[index] == heap.Unset {
		return heap.Unit
	}
	v := m.Globals[index]
	for _, field := range fields {
		v = m.Field(v, field)
	}
	return v
}
