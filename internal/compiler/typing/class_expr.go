package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks class expressions. Their types are class types: the type of a body, after
// any number of parameters. Functions, applications and lets are as in the core language.

// inClass says where existential types cannot be introduced.
const inClass = "in a class definition"

func (c *Checker) classExpr(env *types.Env, e syntax.ClassExpr) *typed.ClassExpr {
	c.ctx.Budget.Spend(nodeSteps)
	defer c.withAttrs(e.Base().Attrs)()
	result := &typed.ClassExpr{Span: e.Pos(), Env: env}
	switch e := e.(type) {
	case *syntax.ClassPath:
		result.Desc, result.Type = c.classPath(env, e)
	case *syntax.ClassBody:
		result.Desc, result.Type = c.classBody(env, e, false)
	case *syntax.ClassFun:
		result.Desc, result.Type = c.classFunction(env, e)
	case *syntax.ClassApply:
		result.Desc, result.Type = c.classApplication(env, e)
	case *syntax.ClassConstraint:
		result.Desc, result.Type = c.classConstraint(env, e)
	case *syntax.ClassLet:
		bindings, _, inner := c.letBindings(env, e.Rec, e.Bindings, inClass)
		body := c.classExpr(inner, e.Body)
		result.Desc = &typed.ClassLet{Rec: e.Rec, Bindings: bindings, Body: body}
		result.Type = body.Type
	case *syntax.ClassOpen:
		_, inner := c.openModule(env, e.Open)
		body := c.classExpr(inner, e.Body)
		if c.ctx.Edition == source.OCaml53 {
			return body
		}
		// In 4.13 the lets below an open run for each object, as those below an application
		// do. So it becomes an application to no argument.
		result.Desc = &typed.ClassApply{Class: body}
		result.Type = body.Type
	case *syntax.Extension:
		panic(c.unsupported(e))
	}
	return result
}

func (c *Checker) classPath(env *types.Env, e *syntax.ClassPath) (typed.ClassDesc, types.ClassType) {
	path, decl := c.lookup(env, types.Classes, e.Name)
	class := decl.(*types.Class)
	if c.classes.pending[class] != nil {
		c.fail(e.Span, "The class %s is not yet completely defined.", e.Name)
	}
	params, t := c.ctx.InstanceClass(class.Params, class.Type)
	c.ctx.NameObject(types.SigOf(t).Self, class.TypePath, params)
	c.applyTypeArguments(env, e.Span, e.Name, params, e.Args)
	return &typed.ClassVar{Path: path}, nameClassType(class.SigPath, params, t)
}

// applyTypeArguments unifies a class's type parameters with the arguments
// written, which .oml may leave out.
func (c *Checker) applyTypeArguments(
	env *types.Env, span source.Span, name *syntax.LongName, params []*types.Type, args []syntax.Type,
) {
	leftOut := len(args) == 0 && isObjective(span)
	if len(args) != len(params) && !leftOut {
		panic(classArity(span, name, len(params), len(args)))
	}
	for i, arg := range args {
		if m := env.Unify(c.typeExpr(env, arg), params[i]); m != nil {
			panic(mismatch(env, arg.Pos(), m, "The type parameter", "does not meet its constraint: it should be"))
		}
	}
}

func classArity(span source.Span, name *syntax.LongName, wanted, given int) *source.Diagnostic {
	return source.Errorf(span, "The class %s expects %d type argument(s), but is here applied to %d.", name, wanted, given)
}

// nameClassType puts a class type's name over the body of t.
func nameClassType(path *types.Path, args []*types.Type, t types.ClassType) types.ClassType {
	if arrow, ok := t.(*types.ClassArrow); ok {
		return &types.ClassArrow{Label: arrow.Label, Param: arrow.Param, Result: nameClassType(path, args, arrow.Result)}
	}
	return &types.NamedClassType{Path: path, Args: args, Body: t}
}

func (c *Checker) classFunction(env *types.Env, e *syntax.ClassFun) (typed.ClassDesc, types.ClassType) {
	param, matched, defaultValue := c.optionalParam(env, e.Param)
	pattern, items, exhaustive := c.plainPattern(env, e.Param.Pattern, matched, inClass)
	f := &typed.ClassFun{Label: labelOf(e.Param.Label), Default: defaultValue, Pattern: pattern, Exhaustive: exhaustive}
	f.Body = c.classExpr(env.AddItems(items), e.Body)
	if f.Label.Optional && !classTakesPositional(f.Body.Type) {
		c.warn(pattern.Span, source.WarnUnerasableOptional, "this optional argument cannot be erased.")
	}
	return f, &types.ClassArrow{Label: f.Label, Param: param, Result: f.Body.Type}
}

func classTakesPositional(t types.ClassType) bool {
	arrow, ok := t.(*types.ClassArrow)
	return ok && (arrow.Label == types.Label{} || classTakesPositional(arrow.Result))
}

// classApplication matches arguments to parameters as for a function. The function's result is
// an object type, which can take no further argument.
func (c *Checker) classApplication(env *types.Env, e *syntax.ClassApply) (typed.ClassDesc, types.ClassType) {
	class := c.classExpr(env, e.Class)
	if arity := classParameterCount(class.Type); arity < len(e.Args) {
		c.fail(e.Span, "This class takes %d argument(s), but is here applied to %d.", arity, len(e.Args))
	}
	instance := c.ctx.NewObject(nil, nil)
	args, rest := c.arguments(env, e.Class.Pos(), c.constructorType(class.Type, instance), e.Args)
	return &typed.ClassApply{Class: class, Args: args}, classOfFunction(rest, classBodyType(class.Type))
}

func classParameterCount(t types.ClassType) int {
	if arrow, ok := t.(*types.ClassArrow); ok {
		return 1 + classParameterCount(arrow.Result)
	}
	return 0
}

// classOfFunction returns the class type with the parameters of t, and then body.
func classOfFunction(t *types.Type, body types.ClassType) types.ClassType {
	if arrow, ok := t.Desc().(*types.Arrow); ok {
		return &types.ClassArrow{Label: arrow.Label, Param: arrow.Param, Result: classOfFunction(arrow.Result, body)}
	}
	return body
}

// classConstraint checks (e : t), where t may hide instance variables and private methods.
// The two sides name their type variables apart, and each keeps its own row of self.
func (c *Checker) classConstraint(env *types.Env, e *syntax.ClassConstraint) (typed.ClassDesc, types.ClassType) {
	c.ctx.Enter()
	restore := c.saveTypeVars()
	class := c.classExpr(env, e.Class)
	restore()
	restore = c.saveTypeVars()
	t := c.classType(env, e.Type)
	restore()
	c.ctx.Leave()
	for _, t := range []types.ClassType{class.Type, t} {
		c.ctx.GeneralizeRow(types.RowEnd(types.SigOf(t).Self), typesOfClass(t)...)
	}
	if m := env.IncludeClassType(class.Type, t); m != nil {
		c.fail(class.Span, "This class does not have the class type written for it.\n%s", printer.New(env).ClassMismatch(m))
	}
	_, t = c.ctx.InstanceClass(nil, t)
	return &typed.ClassConstraint{Class: class, Shown: typed.ShownBy(types.SigOf(t))}, t
}
