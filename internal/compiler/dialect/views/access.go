package views

// This file checks the operations on objects, by figure 5.3.

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// selection is the rule Sélection.
func (t *translator) selection(e *expr) value {
	operand, name := t.objectOperand(e), e.token.Text
	if _, isSelf := operand.kind.(*variable); isSelf {
		const message = "The method %s of an object of type %s can be reached only through a view."
		panic(source.Errorf(e.token.Span, message, name, t.show(operand.kind)))
	}
	o, isObject := operand.kind.(*object)
	if !isObject || o.index(name) < 0 {
		panic(source.Errorf(e.token.Span, "The type %s has no method %s.", t.show(operand.kind), name))
	}
	result := t.substitute(o.list[o.index(name)].kind, o.self, o)
	return value{code: dialect.Send(name, operand.code), kind: small(result, e.span)}
}

// viewSelection is the rule Vue-Sélection.
func (t *translator) viewSelection(e *expr) value {
	operand := t.objectOperand(e)
	v := t.through(operand.kind, e.view)
	m := v.method(e)
	result := t.substitute(m.kind, v.methods.self, operand.kind)
	return value{code: t.sendThrough(v, operand.code, m), kind: small(result, e.span)}
}

// viewRedefinition is the rule Vue-Redéfinition.
func (t *translator) viewRedefinition(e *expr) value {
	operand := t.objectOperand(e)
	v := t.through(operand.kind, e.view)
	m := v.method(e)
	body := t.newBody(e, viewsOf(operand.kind), v.methods.self, m)
	return value{code: t.updateThrough(v, operand.code, m, body), kind: operand.kind}
}

// replacement is the rule Vue-Remplace. Self first becomes an object by Sub-Filtrage,
// which keeps only its covariant views.
func (t *translator) replacement(e *expr) value {
	operand := t.objectOperand(e)
	v := t.through(operand.kind, e.view)
	views := viewsOf(operand.kind)
	if _, isSelf := operand.kind.(*variable); isSelf {
		if !v.covariant {
			const message = "The view %s has a binary method, so it cannot be the interface of an object of type %s."
			panic(source.Errorf(e.view.Span, message, e.view.Text, t.show(operand.kind)))
		}
		views = slices.DeleteFunc(slices.Clone(views), func(v *view) bool { return !v.covariant })
	}
	return value{code: t.showThrough(v, operand.code), kind: small(newObject(*v.methods, views), e.span)}
}

// through returns a view, which must be one of those of the type k and not abstract.
func (t *translator) through(k kind, name token) *view {
	v := t.views.Find(name, "view")
	switch {
	case !slices.Contains(viewsOf(k), v):
		panic(source.Errorf(name.Span, "The type %s does not have the view %s.", t.show(k), name.Text))
	case v.methods == nil:
		panic(source.Errorf(name.Span, "The view %s is abstract here, so no method can be reached through it.", name.Text))
	}
	return v
}

// method returns the one that e names through the view.
func (v *view) method(e *expr) method {
	i := v.methods.index(e.token.Text)
	if i < 0 {
		panic(source.Errorf(e.token.Span, "The view %s has no method %s.", e.view.Text, e.token.Text))
	}
	return v.methods.list[i]
}

// newBody translates the function that e gives to the method m, whose type calls its object old.
// All that is known of the function's receiver is that it has some views.
func (t *translator) newBody(e *expr, views []*view, old *variable, m method) *ir.Lambda {
	self := &variable{name: e.selfType.Text, views: views}
	defer t.variables.Bind(self.name, self)()
	receiver, unbind := t.declare(e.binding.name, self)
	defer unbind()
	wanted := small(t.substitute(m.kind, old, self), e.span)
	body := t.coerce(e.binding.body, wanted, "The new method "+m.name)
	name := cmp.Or(t.title, "(object)") + ".(" + m.name + ")"
	lambda := &ir.Lambda{Name: name, Span: e.binding.body.span, Params: []*ir.Var{receiver}, Body: stop(e.binding.body, body)}
	t.NoteResult(lambda, noteOf(wanted))
	return lambda
}
