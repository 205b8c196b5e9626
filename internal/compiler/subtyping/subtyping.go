// Package subtyping checks programs by subtyping constraints, with implicit
// subsumption and no polymorphism, after Leroy, "Typage et programmation",
// section 7.5. It takes a small subset of OCaml's syntax.
//
// Each expression gets a variable, and each rule adds constraints, which are
// closed as they come. A program is well typed if the closure is consistent; no
// solution is computed. The result is the same typed tree as for OCaml, but its
// types claim only what holds of every value: a base type, or else nothing.
package subtyping

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// checker holds the state of checking one file.
type checker struct {
	solver
	ctx     *types.Ctx
	library *types.Env
	names   map[*types.Ident]*name
}

// A name is what the checker knows of a bound identifier.
type name struct {
	variable *variable
	object   *objectBody   // for self and instance variables
	uses     []source.Span // in source order
}

// A term is a checked expression with the variable that is above its values.
type term struct {
	*typed.Expr
	*variable
}

// Implementation checks a file in an environment where Stdlib is open. The unit
// exports nothing. An error is a *source.Diagnostic.
func Implementation(env *types.Env, items []syntax.StructureItem) (unit *typed.Unit, err error) {
	defer source.Recover(&err)
	c := &checker{solver: solver{budget: env.Ctx().Budget}, ctx: env.Ctx(), library: env, names: map[*types.Ident]*name{}}
	structure := &typed.Structure{Signature: &types.Signature{}}
	for _, item := range items {
		checked := &typed.Item{Span: item.Pos(), Env: env}
		switch item := item.(type) {
		case *syntax.ItemEval:
			checked.Desc = &typed.Eval{Expr: c.expr(env, item.Expr).Expr}
		case *syntax.ItemLet:
			definitions := &typed.Definitions{Rec: item.Rec}
			definitions.Bindings, env = c.binding(env, item.Rec, item.Bindings)
			checked.Desc = definitions
		default:
			panic(outside(item, "definition"))
		}
		structure.Items = append(structure.Items, checked)
	}
	structure.Env = env
	c.revealBaseTypes()
	return &typed.Unit{Structure: structure, Signature: structure.Signature, Inferred: structure.Signature}, nil
}

// outside refuses syntax that the dialect does not have.
func outside(node syntax.Any, what string) *source.Diagnostic {
	return source.Errorf(node.Pos(), "This %s is not in the language of -subtyping.", what).
		WithHint("It has let, fun, if with else, pairs, sequences, integers, strings,\nbooleans, their operators, immediate objects and sends.")
}

// unknown returns a type that says nothing about its values.
func (c *checker) unknown() *types.Type {
	t := c.ctx.NewVar()
	c.ctx.SetLevel(t, types.Generic)
	return t
}

// revealBaseTypes gives a name the base type that all its values have, if there
// is one, so that the debugger tells true from 1.
func (c *checker) revealBaseTypes() {
	for _, n := range c.names {
		if values := n.variable.values; len(values) == 1 && values[0].isBase() {
			c.ctx.Link(n.variable.shown, c.ctx.Builtin(values[0].base))
		}
	}
}
