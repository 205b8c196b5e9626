package views

// This file compares types, by figure 5.4.

import (
	"fmt"
	"slices"
)

// hasVariance reports whether v occurs in k only positively, or only negatively.
func (t typer) hasVariance(k kind, v *variable, positive bool) bool {
	t.visit(len(k.free()))
	if !slices.Contains(k.free(), v) {
		return true
	}
	switch k := k.(type) {
	case *arrow:
		return t.hasVariance(k.param, v, !positive) && t.hasVariance(k.result, v, positive)
	case *existential:
		return t.hasVariance(k.body, v, positive)
	}
	return positive && k == v
}

// binary returns the name of a method that is not covariant in self, or "".
func (m methods) binary(t typer) string {
	for _, method := range m.list {
		if !t.hasVariance(method.kind, m.self, true) {
			return method.name
		}
	}
	return ""
}

// equal compares up to the names of bound variables and views, and the order of methods.
func (t typer) equal(a, b kind) bool {
	t.visit(len(viewsOf(a)))
	switch x := a.(type) {
	case *arrow:
		y, ok := b.(*arrow)
		return ok && t.equal(x.param, y.param) && t.equal(x.result, y.result)
	case *object:
		y, ok := b.(*object)
		if !ok || x == y {
			return ok
		}
		return len(x.list) == len(y.list) && slices.Equal(x.views, y.views) && t.lacks(x.methods, y.methods) == ""
	case prototype:
		y, ok := b.(prototype)
		return ok && t.equal(x.object, y.object) && slices.Equal(x.abstractNames(), y.abstractNames())
	case *existential:
		y, ok := b.(*existential)
		common := &view{} // each has the number 0, so they keep the order in which they are put in
		return ok && (x == y || t.equal(x.reveal(t, common), y.reveal(t, common)))
	}
	return a == b
}

// abstractNames lists the abstract methods in alphabetical order.
func (p prototype) abstractNames() (names []string) {
	for _, m := range p.list {
		if m.abstract {
			names = append(names, m.name)
		}
	}
	slices.Sort(names)
	return names
}

// unfinished says why a prototype cannot become an object, or "".
func (p prototype) unfinished() string {
	names := p.abstractNames()
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("It is not an object while its method %s is abstract.", names[0])
}

// lacks returns a method of wanted that found does not have at the same type, or "".
func (t typer) lacks(found, wanted methods) string {
	self, kinds := &variable{}, map[string]kind{}
	for _, m := range found.of(t, self) {
		kinds[m.name] = m.kind
	}
	for _, m := range wanted.of(t, self) {
		if k := kinds[m.name]; k == nil || !t.equal(k, m.kind) {
			return m.name
		}
	}
	return ""
}

// subtype reports whether a is a subtype of b, by figure 5.4. If not, it may say why.
func (t typer) subtype(a, b kind) (holds bool, reason string) {
	x, isArrow := a.(*arrow)
	if y, ok := b.(*arrow); ok && isArrow {
		holds, reason = t.subtype(y.param, x.param)
		if !holds {
			return false, reason
		}
		return t.subtype(x.result, y.result)
	}
	wanted, ok := b.(*object)
	if isEqual := t.equal(a, b); isEqual || !ok {
		return isEqual, ""
	}
	switch found := a.(type) {
	case prototype:
		reason = found.unfinished()
		if reason == "" {
			return t.subtype(found.object, wanted)
		}
	case *object:
		reason = t.cannotForget(found.methods, found.views, wanted)
	case *variable:
		reason = t.cannotForget(methods{}, found.views, wanted)
	default:
		return false, ""
	}
	return reason == "", reason
}

// cannotForget says why an object with more than wanted lists is not one of those, or "".
func (t typer) cannotForget(found methods, views []*view, wanted *object) string {
	t.visit(len(views) * len(wanted.views) / 16)
	if name := t.lacks(found, wanted.methods); name != "" {
		return fmt.Sprintf("It has no method %s of the type wanted.", name)
	}
	for _, v := range wanted.views {
		if !slices.Contains(views, v) {
			return fmt.Sprintf("It does not have the view %s.", v.name)
		}
	}
	if name := wanted.binary(t); name != "" {
		return fmt.Sprintf("The method %s is binary, so no method or view may be forgotten.", name)
	}
	for _, v := range wanted.views {
		switch {
		case v.covariant:
		case v.methods == nil && !v.ofClass:
			return fmt.Sprintf("The view %s comes from a package and might have a binary method,\nso no method or view may be forgotten.", v.name)
		default:
			return fmt.Sprintf("The view %s has a binary method, so no method or view may be forgotten.", v.name)
		}
	}
	return ""
}
