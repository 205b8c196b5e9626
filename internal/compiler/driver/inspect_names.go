package driver

import (
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file says what the names of a frame stand for.

// describeLocal adds a live variable of a frame to its scope.
func (i *Inspector) describeLocal(s *Scope, local code.LocalName) {
	id, decl := boundAt(s.Env, types.Values, local)
	if local.Home == code.InSlot && i.build.lowering.Sites.IsUnfinished(id, s.lowering) {
		return
	}
	s.live = append(s.live, local)
	if local.Name == code.SelfName {
		s.Locals = append(s.Locals, Local{LocalName: local, Type: s.lowering.Self})
		return
	}
	if local.Name == "*self*" { // the checker's own name for a receiver that has none
		return
	}
	initial, _ := utf8.DecodeRuneInString(local.Name)
	class, _ := boundAt(s.Env, types.Classes, local)
	described := Local{LocalName: local, IsComponent: unicode.IsUpper(initial) || class != nil}
	if id == nil && s.objective && local.Name == "self" { // of a module with methods
		described.Type = s.lowering.Self
	} else if id == nil && !described.IsComponent {
		return // a slot that the source cannot name here: the "_" of a loop, or a variable of a case that has failed
	}
	if id != nil {
		described.Type = decl.(*types.Value).Type
		_, isFunction := s.Env.Expand(described.Type).Desc().(*types.Arrow)
		described.IsComponent = described.IsComponent || isFunction && i.build.lowering.Sites.IsComponent(id)
	}
	s.Locals = append(s.Locals, described)
}

// boundAt returns the identifier of a frame's variable and its declaration, hidden or not, or nils.
func boundAt(env *types.Env, ns types.Namespace, local code.LocalName) (*types.Ident, types.Decl) {
	for path, decl := range env.Meanings(ns, local.Name) {
		if path.Ident != nil && path.Ident.Span.Start == local.Binder {
			return path.Ident, decl
		}
	}
	return nil, nil
}

// nameArgument gives a name to the argument of "function", if the scope is in one.
func (i *Inspector) nameArgument(s *Scope, f *code.Function) {
	sites := i.build.lowering.Sites
	emitted := sites.Trace.Function(f.Symbol)
	if emitted == nil {
		return
	}
	site := sites.Function(emitted.Lambda)
	if site == nil || !site.HasCases || site.Params[len(site.Params)-1].Type == nil {
		return
	}
	name := "arg"
	for taken, _ := s.Env.Lookup(types.Values, name); taken != nil; taken, _ = s.Env.Lookup(types.Values, name) {
		name += "'"
	}
	// The last parameter is in the first slot.
	argument := Local{LocalName: code.LocalName{Name: name, Home: code.InSlot}, Type: site.Params[len(site.Params)-1].Type}
	s.Env = s.Env.Add(i.build.types.NewIdent(name, source.Span{}), &types.Value{Type: argument.Type})
	s.live = append(s.live, argument.LocalName)
	afterParameters := slices.IndexFunc(s.Locals, func(l Local) bool { return l.From > 0 })
	if afterParameters < 0 {
		afterParameters = len(s.Locals)
	}
	s.Locals = slices.Insert(s.Locals, afterParameters, argument)
}

// ScopeAt returns a frame's scope, changed so that the variable which is written at an offset
// of a file means what it does there. It fails if that variable can have no value in the frame.
func (i *Inspector) ScopeAt(s *Scope, file string, offset int) (*Scope, error) {
	name, found := i.build.lowering.NameAt(i.files[file], offset)
	if !found {
		return s, nil
	}
	there := *s
	if id := name.Path.Ident; id != nil {
		for path, decl := range s.Env.Meanings(types.Values, id.Name) {
			if path == name.Path {
				there.Env = s.Env.Add(id, decl)
				return &there, nil
			}
		}
		if !i.IsStatic(id) {
			return nil, fmt.Errorf("this %s has no value in the selected frame", id.Name)
		}
	}
	there.Env = name.Env
	return &there, nil
}
