package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file translates written class types, and the type #c.

// classType translates a class type.
//
// In "object method id : 'a -> 'a end" the variable is universal, unless something else in the
// class type names it, even further down. So the types of public methods are translated last:
// the functions below only add that work to methods.
func (c *Checker) classType(env *types.Env, t syntax.ClassType) types.ClassType {
	var methods []func()
	result := c.classTypePart(env, t, &methods)
	for _, translate := range methods {
		translate()
	}
	sig := types.SigOf(result)
	sig.Self = env.Expand(sig.Self)
	c.ctx.ReleaseSelf(sig.Self)
	return result
}

func (c *Checker) classTypePart(env *types.Env, t syntax.ClassType, methods *[]func()) types.ClassType {
	c.ctx.Budget.Spend(nodeSteps)
	defer c.withAttrs(t.Base().Attrs)()
	switch t := t.(type) {
	case *syntax.ClassTypePath:
		path, decl := c.lookup(env, types.ClassTypes, t.Name)
		d := decl.(*types.ClassTypeDecl)
		if c.classes.pending[d] != nil {
			c.fail(t.Span, "The class type %s is not yet completely defined.", t.Name)
		}
		params, body := c.ctx.InstanceClass(d.Params, d.Type)
		c.applyTypeArguments(env, t.Span, t.Name, params, t.Args)
		return nameClassType(path, params, body)
	case *syntax.ClassTypeArrow:
		param := c.typeExpr(env, t.Param)
		if t.Label.Kind == syntax.Optional {
			param = c.ctx.Builtin(types.Option, param)
		}
		return &types.ClassArrow{Label: labelOf(t.Label), Param: param, Result: c.classTypePart(env, t.Result, methods)}
	case *syntax.ClassTypeOpen:
		_, inner := c.openModule(env, t.Open)
		return c.classTypePart(inner, t.Body, methods)
	case *syntax.ClassSignature:
		return c.classSignature(env, t, methods)
	}
	panic(c.unsupported(t.(*syntax.Extension)))
}

func (c *Checker) classSignature(env *types.Env, t *syntax.ClassSignature, methods *[]func()) *types.ClassSig {
	s := newClassShape(c.ctx.NewSelfType())
	if m := env.Unify(c.typeExpr(env, t.Self), s.self); m != nil {
		panic(mismatch(env, t.Self.Pos(), m, "The type", "cannot be that of self, which is"))
	}
	saved := c.warnings
	for _, spec := range t.Specs {
		c.classSpec(env, &s, spec, methods)
	}
	c.warnings = saved
	return s.signature(env)
}

func (c *Checker) classSpec(env *types.Env, s *classShape, spec syntax.Spec, methods *[]func()) {
	switch spec := spec.(type) {
	case *syntax.SpecInherit:
		parent := s.inheritMethods(env, spec.Span, c.classTypePart(env, spec.Type, methods))
		for _, v := range parent.Vars {
			s.specifyVariable(v)
		}
	case *syntax.SpecVariable:
		t := c.typeExpr(env, spec.Type)
		s.specifyVariable(types.InstanceVar{Name: spec.Name.Text, Mutable: spec.Mutable, Virtual: spec.Virtual, Type: t})
	case *syntax.SpecMethod:
		c.methodSpec(env, s, spec, methods)
	case *syntax.TypeEquation:
		c.classEquation(env, spec)
	case *syntax.FloatingAttribute:
		c.applyAttr(spec.Attribute)
	case *syntax.Extension:
		panic(c.unsupported(spec))
	}
}

func (c *Checker) methodSpec(env *types.Env, s *classShape, spec *syntax.SpecMethod, methods *[]func()) {
	what := "method " + spec.Name.Text
	known := c.declareMethod(env, s, spec.Name, spec.Private)
	if !spec.Virtual {
		s.concrete[spec.Name.Text] = true
	}
	_, quantified := spec.Type.(*syntax.TypePoly)
	if quantified || spec.Private {
		unifyMember(env, spec.Span, what, c.polyTypeExpr(env, spec.Type), known)
		return
	}
	*methods = append(*methods, func() {
		unifyMember(env, spec.Span, what, c.methodTypeExpr(env, spec.Type), known)
	})
}

// specifyVariable lists an instance variable in a signature. The last mention gives its type,
// and it is virtual only if all mentions are.
func (s *classShape) specifyVariable(v types.InstanceVar) {
	if old, ok := s.variables[v.Name]; ok && !old.Virtual {
		v.Virtual = false
	}
	s.variables[v.Name] = v
}

// openClassType returns (args) #name.
func (c *Checker) openClassType(env *types.Env, span source.Span, name *syntax.LongName, args []*types.Type) *types.Type {
	_, decl := c.lookup(env, types.ClassTypes, name)
	d := decl.(*types.ClassTypeDecl)
	if len(args) != len(d.Params) {
		panic(classArity(span, name, len(d.Params), len(args)))
	}
	if p := c.classes.pending[env.FindType(d.TypePath)]; p != nil {
		// Within its group, all uses of #c share one type. It is tied to the class when both
		// the class has been inferred and #c has been used, whichever comes last.
		d = p.open
		inferred := c.classes.pending[p.signature] == nil
		if inferred && !p.openTypeUsed {
			c.tieOpenType(env, p)
		}
		p.openTypeUsed = true
	}
	t, m := env.OpenClassType(d, args)
	if m != nil {
		panic(mismatch(env, span, m, "The type parameter", "does not meet its constraint: it should be"))
	}
	return t
}
