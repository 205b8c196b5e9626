package typing

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types variables.

// variable types a name, which may stand for an inline record.
func (c *Checker) variable(env *types.Env, e *syntax.ExprIdent) *typed.Expr {
	path, value := c.findValue(env, e.Name)
	if value.Member != nil {
		return c.memberVar(env, e, path, value)
	}
	if path.Ident != nil {
		delete(c.exprs.unused, path.Ident)
	}
	return newExpr(env, e, &typed.Var{Path: path, Decl: value}, env.Instance(value.Type))
}

// escapingVariable types a name whose value may go anywhere, which an inline record may not.
func (c *Checker) escapingVariable(env *types.Env, e *syntax.ExprIdent) *typed.Expr {
	x := c.variable(env, e)
	if isInlineRecord(x.Type) {
		panic(source.Errorf(e.Span, "The inline record %s cannot be used as a value of its own.", e.Name).
			WithHint("Read or assign its fields, or put it back under its constructor."))
	}
	return x
}

// isInlineRecord reports whether t is the type of the record in C of { ... }. Such a
// type is named after its constructor, and no other type has a constructor's name.
func isInlineRecord(t *types.Type) bool {
	name, ok := t.Desc().(*types.Constr)
	return ok && namesInlineRecord(name.Path)
}

func namesInlineRecord(p *types.Path) bool { return isCapitalised(p.Last()) || p.Last() == "::" }

func isCapitalised(name string) bool {
	initial, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(initial)
}

func (c *Checker) findValue(env *types.Env, name *syntax.LongName) (*types.Path, *types.Value) {
	if !name.IsSimple() {
		path, decl := c.lookup(env, types.Values, name)
		return path, decl.(*types.Value)
	}
	if path, decl := env.Lookup(types.Values, name.Name); decl != nil {
		return path, decl.(*types.Value)
	}
	d := c.unbound(env, types.Values, name)
	for _, b := range slices.Backward(c.exprs.defining) {
		if v, ok := withoutAnnotation(b.Pattern).(*syntax.PatVar); ok && v.Name == name.Name {
			panic(d.WithHint("To make %s recursive, write let rec on line %d.", v.Name, v.Span.Origin().From.Line))
		}
	}
	c.explainUnboundValue(env, d, name)
	panic(d)
}

func withoutAnnotation(p syntax.Pattern) syntax.Pattern {
	if annotated, ok := p.(*syntax.PatConstraint); ok {
		return annotated.Pattern
	}
	return p
}

// variableExpr is a use of a variable that the checker itself has bound.
func variableExpr(env *types.Env, id *types.Ident, t *types.Type) *typed.Expr {
	use := &typed.Var{Path: id.Path(), Decl: &types.Value{Type: t, Span: id.Span}}
	return &typed.Expr{Desc: use, Span: id.Span, Type: t, Env: env}
}

// primitiveOf returns the primitive that x names, or "".
func primitiveOf(x *typed.Expr) string {
	if v, ok := x.Desc.(*typed.Var); ok && v.Decl.Primitive != nil {
		return v.Decl.Primitive.Name
	}
	return ""
}
