package views

// This file checks what brings a view into scope or hides one: view, a local class, pack and open.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// newView returns an abstract view that comes after all those so far.
func (t *translator) newView(name string) *view {
	t.created++
	return &view{name: name, number: t.created}
}

// A definer arranges for a value to be computed at the place of a declaration, and returns what holds it.
type definer func(name string, value ir.Expr) ir.Expr

// defineGlobal is the definer of a top-level declaration.
func (t *translator) defineGlobal(name string, value ir.Expr) ir.Expr {
	return t.Define(name, source.Span{}, value)
}

// viewDeclaration brings a view into scope, and returns it.
func (t *translator) viewDeclaration(d *viewDecl, defineValue definer) *view {
	k := t.kindOf(d.kind)
	o, isObject := k.(*object)
	if !isObject || len(o.views) > 0 {
		const message = "The view %s is given the type %s,\nbut it needs an Obj type without views."
		panic(source.Errorf(d.name.Span, message, d.name.Text, t.show(k)))
	}
	v := t.newView(d.name.Text)
	v.methods = &o.methods
	v.covariant = o.binary(t.typer) == ""
	v.identity = defineValue("<view>", t.freshView())
	define(t, viewsIn, d.name.Text, v)
	return v
}

// localDeclaration is the rule Vue-Abs, or one of those of figure 5.9 for a class.
func (t *translator) localDeclaration(e *expr) (result value) {
	var lets []*ir.Let
	defineLocal := func(_ string, value ir.Expr) ir.Expr {
		let := &ir.Let{Var: &ir.Var{}, Value: value}
		lets = append(lets, let)
		return let.Var
	}
	t.inScope(func() {
		var declared *view
		switch d := e.declaration.(type) {
		case *viewDecl:
			declared = t.viewDeclaration(d, defineLocal)
		case *classDecl:
			declared = t.class(d, defineLocal).view
		}
		result = t.scopeOf(declared, e.parts[0])
	})
	for _, let := range slices.Backward(lets) {
		let.Body = result.code
		result.code = let
	}
	return result
}

// scopeOf translates the expression that is the scope of a view, which its type may not leave.
func (t *translator) scopeOf(v *view, body *expr) value {
	result := t.statement(body)
	if t.mentions(result.kind, v) {
		const message = "This expression has type %s,\nso the view %s would escape its scope."
		panic(source.Errorf(body.span, message, t.show(result.kind), v.name).
			WithHint("Hide the view with pack, or forget it with a type annotation."))
	}
	return value{code: result.code, kind: result.kind}
}

// pack is the rule Pack. At run time a package is its contents.
func (t *translator) pack(e *expr) value {
	contents := t.expr(e.parts[0])
	hidden := t.findViews(e.hidden)
	k := t.kindOf(e.kind)
	packed, ok := k.(*existential)
	if !ok {
		panic(source.Errorf(e.kind.token.Span, "The type of a package starts with exists, but this is %s.", t.show(k)))
	}
	t.require(contents.kind, packed.reveal(t.typer, hidden...), e.parts[0].span, "What is packed")
	return value{code: contents.code, kind: packed}
}

// open is the rule Open.
func (t *translator) open(e *expr) value {
	opened := t.statement(e.parts[0])
	packed, ok := opened.kind.(*existential)
	if !ok {
		panic(source.Errorf(e.parts[0].span, "This expression has type %s, so it is not a package to open.", t.show(opened.kind)))
	}
	v := t.newView(e.view.Text)
	defer t.views.Bind(v.name, v)()
	contents, unbind := t.declare(e.token, packed.reveal(t.typer, v))
	defer unbind()
	body := t.scopeOf(v, e.parts[1])
	return value{code: &ir.Let{Var: contents, Value: opened.code, Body: body.code}, kind: body.kind}
}
