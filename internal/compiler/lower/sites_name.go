package lower

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file notes for a debugger where variables are written, and which of them modules define.

// A Name is a variable as it is written at one place, with a scope in which it means the same.
type Name struct {
	Path *types.Path
	Env  *types.Env
}

// NameAt returns the variable that is used or bound at an offset of a file.
func (c *Context) NameAt(file *source.File, offset int) (Name, bool) {
	for span, name := range c.Sites.names {
		if span.File == file && int(span.Start) <= offset && offset < int(span.End) {
			return name, true
		}
	}
	return Name{}, false
}

// isWritten reports whether the user's source has a name at a place, and the checker has not made it up.
func (l *lowerer) isWritten(name string, span source.Span) bool {
	return !l.unit.Library && !span.IsZero() && strings.HasSuffix(span.Text(), name)
}

// noteUse notes the variable that e is.
func (l *lowerer) noteUse(e *typed.Expr, path *types.Path) {
	if l.isNoting() && l.isWritten(path.Last(), e.Span) {
		l.Sites.names[e.Span] = Name{path, e.Env}
	}
}

// noteBinder notes where a variable is bound. Only a top-level one needs its scope.
func (l *lowerer) noteBinder(id *types.Ident, env *types.Env) {
	if !l.isNoting() || !l.isWritten(id.Name, id.Span) {
		return
	}
	// In "{ x }" and "~x" a name may be used and bound at once.
	if _, isUsed := l.Sites.names[id.Span]; !isUsed || env != nil {
		l.Sites.names[id.Span] = Name{id.Path(), env}
	}
}

// noteComponents notes the values of a structure.
func (l *lowerer) noteComponents(s *typed.Structure, isStatic bool) {
	if !l.isNoting() {
		return
	}
	var names []*types.Ident
	for _, item := range s.Items {
		switch d := item.Desc.(type) {
		case *typed.Definitions:
			for _, b := range d.Bindings {
				names = append(names, variablesOf(b.Pattern)...)
			}
		case *typed.Include:
			names = append(names, d.Fields...)
		case *typed.Open:
			names = append(names, d.Fields...)
		}
	}
	for _, id := range names {
		l.Sites.components[id] = true
		if value := s.Env.FindValue(id.Path()); isStatic && value != nil {
			l.noteBinder(id, s.Env.Add(id, value))
		}
	}
}

// IsComponent reports whether a value is bound by an item of a structure.
func (s *Sites) IsComponent(id *types.Ident) bool { return s.components[id] }
