package views

// This file gives the types that a program writes their meaning.

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// small returns k if it is within the limit.
func small[K kind](k K, span source.Span) K {
	if k.size() > maxTypeSize {
		panic(source.Errorf(span, "This type is too large: the limit is %d parts.", maxTypeSize))
	}
	return k
}

func (t *translator) kindOf(e *typeExpr) kind {
	t.Spend(e.token.Span, 1)
	switch e.form {
	case arrowType:
		return small(newArrow(t.kindOf(e.param), t.kindOf(e.result)), e.token.Span)
	case objectType:
		return small(newObject(t.writtenMethods(e), t.findViews(e.views)), e.token.Span)
	case prototypeType:
		return newPrototype(t.writtenMethods(e), t.findViews(e.views), e.token.Span)
	case existentialType:
		bound := t.newView(e.token.Text)
		defer t.views.Bind(bound.name, bound)()
		return small(newExistential(bound, t.kindOf(e.result)), e.token.Span)
	}
	if e.token.Kind == dialect.TypeVariable {
		return t.variables.Find(e.token, "type variable")
	}
	switch name := base(e.token.Text); name {
	case intType, boolType, stringType, unitType:
		return name
	}
	return t.classes.Find(e.token, "class").instances
}

func (t *translator) writtenMethods(e *typeExpr) methods {
	m := methods{self: &variable{name: e.token.Text}}
	defer t.variables.Bind(e.token.Text, m.self)()
	seen := map[string]bool{}
	for _, written := range e.methods {
		name := written.name.Text
		if seen[name] {
			panic(source.Errorf(written.name.Span, "The method %s is listed twice.", name))
		}
		seen[name] = true
		m.list = append(m.list, method{name: name, kind: t.kindOf(written.kind), abstract: written.abstract})
	}
	return m
}

func (t *translator) findViews(names []token) (views []*view) {
	for _, name := range names {
		views = append(views, t.views.Find(name, "view"))
	}
	return views
}
