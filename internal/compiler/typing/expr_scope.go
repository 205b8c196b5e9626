package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types the expressions that limit where a type is known: annotations, locally
// abstract types, explicit polymorphism, and local or first-class modules.

// constrained types (e : t). The operand and the result get separate copies of
// t, so that an equation used inside leaves no trace outside.
func (c *Checker) constrained(env *types.Env, e *syntax.ExprConstraint) *typed.Expr {
	c.ctx.Enter()
	t := c.typeExpr(env, e.Type)
	c.ctx.Leave()
	c.ctx.GeneralizeStructure(t)
	x := *c.argument(env, e.Expr, c.ctx.Instance(t))
	x.Type = c.ctx.Instance(t)
	return &x
}

// newType types fun (type a) -> body, then turns a into a variable in its type.
func (c *Checker) newType(env *types.Env, e *syntax.ExprNewType) *typed.Expr {
	variable := c.ctx.NewVar()
	if e.Name.Text[0] != '_' { // '_a would read as a weak variable
		variable = c.ctx.New(&types.Var{Name: e.Name.Text})
	}
	c.ctx.Enter()
	inner, id := env.NewLocalType(e.Name.Text, e.Name.Span, c.ctx.NewScope())
	inner.FindType(id.Path()).Outside = variable
	x := *c.expr(inner, e.Body)
	c.ctx.Leave()
	if hasTailModCons(e) {
		markTailModCons(&x)
	}
	// Only nodes that were made inside the body can mention the type.
	c.ctx.Walk(func(t *types.Type) bool {
		if name, ok := t.Desc().(*types.Constr); ok && name.Path == id.Path() {
			c.ctx.Link(t, variable)
		}
		return t.Level() > c.ctx.Level
	}, x.Type)
	c.unifyExpr(env, e.Span, x.Type, c.ctx.NewVar()) // brings the type back to the current level
	if f, ok := x.Desc.(*typed.Function); ok {
		c.checkSyntacticArity(env, e, f, x.Type)
	}
	return &x
}

// checkPoly types e against a type that may be explicitly polymorphic. The
// value restriction does not apply: e is evaluated anew for each use.
func (c *Checker) checkPoly(env *types.Env, e syntax.Expr, poly *types.Type) *typed.Expr {
	c.ctx.Enter()
	vars, body := c.ctx.InstancePoly(poly, true)
	x := c.check(env, e, body)
	c.ctx.Leave()
	if len(vars) > 0 {
		c.checkGenerality(env, e.Pos(), vars, body, poly)
	}
	return x
}

// checkGenerality refuses an expression that is less general than the type poly. The
// expression has been checked against body, which is poly with fresh vars for its
// quantified variables. Those must still be distinct variables, and occur nowhere else:
//
//	let f : 'a. 'a -> 'a = succ                    (* 'a has become int *)
//	fun y -> let f : 'a. 'a -> 'a = fun _ -> y in f  (* 'a is the type of y *)
func (c *Checker) checkGenerality(env *types.Env, span source.Span, vars []*types.Type, body, poly *types.Type) {
	c.ctx.Generalize(body)
	for _, v := range vars {
		c.ctx.Generalize(v)
	}
	found, ok := env.Quantify(vars, body)
	free := c.ctx.FreeVariables(poly)
	isCaptured := func(v *types.Type) bool { return slices.Contains(free, v.Repr()) }
	if ok && !slices.ContainsFunc(vars, isCaptured) {
		return
	}
	d := source.Errorf(span, "This expression has type %s, which is less general than %s.",
		showType(env, found), showType(env, poly))
	isWeak := func(v *types.Type) bool { return v.IsVar() && !v.IsGeneric() }
	if slices.ContainsFunc(vars, isWeak) {
		d.AddHint("A variable cannot be quantified if the expression is a computation, or shares it with its surroundings.")
	}
	panic(d)
}

// localDefinition types let module, let exception and let open. The expected
// type is older than what they define, which therefore cannot escape.
func (c *Checker) localDefinition(env *types.Env, e syntax.Expr, expected *types.Type) typed.ExprDesc {
	c.ctx.Enter()
	defer c.ctx.Leave()
	switch e := e.(type) {
	case *syntax.ExprLetModule:
		binding, inner := c.localModule(env, e.Name, e.Module)
		return &typed.LetModule{Binding: binding, Body: c.check(inner, e.Body, expected)}
	case *syntax.ExprLetException:
		extension, inner := c.localException(env, e.Constructor)
		return &typed.LetException{Extension: extension, Body: c.check(inner, e.Body, expected)}
	}
	open := e.(*syntax.ExprOpen)
	opened, inner := c.openModule(env, open.Open)
	return &typed.LetOpen{Open: opened, Body: c.check(inner, open.Body, expected)}
}

// unpacking checks an expression in the scope of the modules that (module M) patterns bind.
func (c *Checker) unpacking(env *types.Env, modules []boundName, e syntax.Expr, expected *types.Type) *typed.Expr {
	if len(modules) == 0 {
		return c.check(env, e, expected)
	}
	id := modules[0].ident
	defer c.unfold(id.Span, 1)()
	c.ctx.Enter()
	value := variableExpr(env, id, env.Instance(modules[0].t))
	binding, inner := c.unpackedModule(env, syntax.Name{Text: id.Name, Span: id.Span}, value)
	body := c.unpacking(inner, modules[1:], e, expected)
	c.ctx.Leave()
	return newExpr(env, e, &typed.LetModule{Binding: binding, Body: body}, expected)
}

// packExpr types (module M), whose signature must be known from the expected type.
func (c *Checker) packExpr(env *types.Env, e *syntax.ExprPack, expected *types.Type) typed.ExprDesc {
	switch want := env.Expand(expected).Desc().(type) {
	case *types.Package:
		module, t := c.pack(env, e.Module, want)
		c.unifyExpr(env, e.Span, t, expected)
		return &typed.Pack{Module: module}
	case *types.Var:
		panic(source.Errorf(e.Span, "The signature of this packed module is not known here.").WithHint("Write (module M : S)."))
	}
	panic(source.Errorf(e.Span, "This is a packed module, but it is expected to have type %s.", showType(env, expected)))
}
