package subtyping

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// declare binds a name to the values of v.
func (c *checker) declare(env *types.Env, text string, span source.Span, v *variable) (*types.Ident, *types.Env) {
	if v.shown == nil {
		v.shown = c.unknown()
	}
	id := c.ctx.NewIdent(text, span)
	c.names[id] = &name{variable: v}
	return id, env.Add(id, &types.Value{Type: v.shown, Span: span})
}

func isOperator(text string) bool {
	initial, _ := utf8.DecodeRuneInString(text)
	return text == "mod" || initial != '_' && !unicode.IsLetter(initial)
}

func (c *checker) pattern(env *types.Env, p syntax.Pattern, v *variable) (*typed.Pattern, *types.Env) {
	node := &typed.Pattern{Desc: &typed.AnyPattern{}, Span: p.Pos(), Type: c.unknown(), Env: env}
	switch p := p.(type) {
	case *syntax.PatAny:
		return node, env
	case *syntax.PatVar:
		if !isOperator(p.Name) {
			id, inner := c.declare(env, p.Name, p.Span, v)
			node.Desc, node.Type = &typed.VarPattern{Ident: id}, v.shown
			return node, inner
		}
	case *syntax.PatConstruct:
		if p.Name.String() == "()" && p.Arg == nil {
			c.demand(v, base(types.Unit, p.Span))
			return node, env
		}
	}
	panic(source.Errorf(p.Pos(), "With -subtyping, a pattern is a name, _ or ()."))
}

func (c *checker) binding(env *types.Env, rec bool, bindings []*syntax.Binding) ([]*typed.Binding, *types.Env) {
	if len(bindings) > 1 {
		panic(outside(bindings[1], "simultaneous binding"))
	}
	b := bindings[0]
	var inner *types.Env
	checked := &typed.Binding{Span: b.Span, Exhaustive: true}
	if !rec {
		value := c.expr(env, b.Expr)
		checked.Expr = value.Expr
		checked.Pattern, inner = c.pattern(env, b.Pattern, value.variable)
		return []*typed.Binding{checked}, inner
	}
	self := &variable{}
	checked.Pattern, inner = c.pattern(env, b.Pattern, self)
	bound, ok := checked.Pattern.Desc.(*typed.VarPattern)
	if !ok {
		panic(source.Errorf(b.Pattern.Pos(), "Only a name can be defined by let rec."))
	}
	value := c.expr(inner, b.Expr)
	if n := c.names[bound.Ident]; len(n.uses) > 0 && !isGuarded(value.Expr, n) {
		panic(source.Errorf(value.Span, "This definition may use %s before it has a value.", bound.Ident.Name).
			WithHint("In a let rec, the name can occur only inside a function or as a part of a pair."))
	}
	c.flow(value.variable, self)
	checked.Expr = value.Expr
	return []*typed.Binding{checked}, inner
}

func (c *checker) ident(node *typed.Expr, e *syntax.ExprIdent) *variable {
	if !e.Name.IsSimple() || isOperator(e.Name.Name) {
		panic(outside(e, "name"))
	}
	path, decl := node.Env.Lookup(types.Values, e.Name.Name)
	if path == nil || c.names[path.Ident] == nil {
		return c.predefined(node, e)
	}
	n := c.names[path.Ident]
	if n.object != nil && n.object.initialising {
		panic(source.Errorf(e.Span, "%s belongs to the object, so an instance variable's initial value cannot use it.", e.Name.Name))
	}
	n.uses = append(n.uses, e.Span)
	node.Desc, node.Type = &typed.Var{Path: path, Decl: decl.(*types.Value)}, n.variable.shown
	if n.object != nil && n.object.Self != path.Ident {
		node.Desc = &typed.GetVariable{Self: n.object.Self, Name: e.Name.Name}
	}
	return n.variable
}

// isGuarded reports whether e builds a function or a pair without reading n.
func isGuarded(e *typed.Expr, n *name) bool {
	harmless := func(part *typed.Expr) bool {
		_, isName := part.Desc.(*typed.Var)
		return isName || !n.occursIn(part) || isGuarded(part, n)
	}
	switch d := e.Desc.(type) {
	case *typed.Function:
		return true
	case *typed.Tuple:
		return harmless(d.Elems[0]) && harmless(d.Elems[1])
	case *typed.Let:
		return !n.occursIn(d.Bindings[0].Expr) && isGuarded(d.Body, n)
	case *typed.Sequence:
		last := len(d.Exprs) - 1
		return !slices.ContainsFunc(d.Exprs[:last], n.occursIn) && isGuarded(d.Exprs[last], n)
	}
	return false
}

func (n *name) occursIn(e *typed.Expr) bool {
	next, _ := slices.BinarySearchFunc(n.uses, e.Span.Start, func(use source.Span, start int32) int { return int(use.Start - start) })
	return next < len(n.uses) && e.Span.Contains(n.uses[next])
}
