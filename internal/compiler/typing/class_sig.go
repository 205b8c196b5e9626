package typing

import (
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A classShape gathers the members of a class body or of a class signature.
type classShape struct {
	self *types.Type
	// row is an object type over self's row that is never unified, so it stays
	// at hand when self is merged into an abbreviation.
	row       *types.Type
	variables map[string]types.InstanceVar
	concrete  map[string]bool
	ancestors []*types.Path
}

func newClassShape(self *types.Type) classShape {
	return classShape{
		self: self, row: types.NewAt(self.Level(), self.Desc()),
		variables: map[string]types.InstanceVar{}, concrete: map[string]bool{},
	}
}

func (s *classShape) signature(env *types.Env) *types.ClassSig {
	vars := slices.SortedFunc(maps.Values(s.variables), func(a, b types.InstanceVar) int { return strings.Compare(a.Name, b.Name) })
	return &types.ClassSig{Self: env.Expand(s.self), Vars: vars, Concrete: s.concrete, Ancestors: s.ancestors}
}

// declareMethod returns the type of a method, which it adds if it is new.
func (c *Checker) declareMethod(env *types.Env, s *classShape, name syntax.Name, private bool) *types.Type {
	if f, ok := types.FindMethod(s.row, name.Text); ok {
		if !private {
			c.ctx.Publish(f)
		}
		return f.Type
	}
	if !types.RowEnd(s.row).IsVar() {
		panic(noMethod(env, name.Span, s.row, name.Text))
	}
	f := types.Field{Name: name.Text}
	if private {
		f.Privacy = &types.Privacy{}
	}
	return c.ctx.AddMethods(s.row, []types.Field{f})[0].Type
}

// unifyMember gives a method or an instance variable a type that it may already have.
func unifyMember(env *types.Env, span source.Span, what string, found, known *types.Type) {
	if m := env.Unify(found, known); m != nil {
		panic(mismatch(env, span, m, "The "+what+" has type", "but is expected to have type"))
	}
}

// declareVariable adds an instance variable, or defines it again at the same type.
func (s *classShape) declareVariable(env *types.Env, span source.Span, v types.InstanceVar) {
	if old, ok := s.variables[v.Name]; ok {
		if old.Mutable != v.Mutable {
			words := map[bool]string{true: "mutable", false: "immutable"}
			panic(source.Errorf(span, "The instance variable %s is %s; it cannot be redefined as %s.", v.Name, words[old.Mutable], words[v.Mutable]))
		}
		unifyMember(env, span, "instance variable "+v.Name, v.Type, old.Type)
		v.Virtual, v.Type = v.Virtual && old.Virtual, old.Type
	}
	s.variables[v.Name] = v
}

// inheritMethods adds the methods of a parent, and returns its signature.
func (s *classShape) inheritMethods(env *types.Env, span source.Span, parent types.ClassType) *types.ClassSig {
	if _, ok := parent.(*types.ClassArrow); ok {
		panic(source.Errorf(span, "This class cannot be inherited before it is given all its arguments; it has type\n  %s",
			printer.New(env).ClassType(parent)))
	}
	sig := types.SigOf(parent)
	if m := env.Unify(s.self, sig.Self); m != nil {
		panic(inheritMismatch(env, span, m.Swap()))
	}
	maps.Copy(s.concrete, sig.Concrete)
	if named, ok := parent.(*types.NamedClassType); ok {
		s.ancestors = append(s.ancestors, named.Path)
	}
	return sig
}

func inheritMismatch(env *types.Env, span source.Span, m *types.Mismatch) *source.Diagnostic {
	if len(m.Steps) < 2 || m.Steps[1].Method == "" {
		return mismatch(env, span, m, "The inherited class has instances of type", "but here self has type")
	}
	name := m.Steps[1].Method
	m.Steps = m.Steps[1:]
	m.Steps[0].Method = ""
	return mismatch(env, span, m, "The inherited method "+name+" has type", "but is expected to have type")
}

func (c *Checker) classEquation(env *types.Env, e *syntax.TypeEquation) {
	left, right := c.typeExpr(env, e.Left), c.typeExpr(env, e.Right)
	if m := env.Unify(left, right); m != nil {
		panic(mismatch(env, e.Span, m, "The class's constraints are not consistent: the type", "is not compatible with"))
	}
}

// classType translates a class type. The types of public methods come last, as
// their free variables are universal unless something else in it binds them.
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
		s.specifyVariable(types.InstanceVar{Name: spec.Name.Text, Mutable: spec.Mutable, Virtual: spec.Virtual, Type: c.typeExpr(env, spec.Type)})
	case *syntax.SpecMethod:
		known, what := c.declareMethod(env, s, spec.Name, spec.Private), "method "+spec.Name.Text
		if !spec.Virtual {
			s.concrete[spec.Name.Text] = true
		}
		if _, quantified := spec.Type.(*syntax.TypePoly); quantified || spec.Private {
			unifyMember(env, spec.Span, what, c.polyTypeExpr(env, spec.Type), known)
		} else {
			*methods = append(*methods, func() { unifyMember(env, spec.Span, what, c.methodTypeExpr(env, spec.Type), known) })
		}
	case *syntax.TypeEquation:
		c.classEquation(env, spec)
	case *syntax.FloatingAttribute:
		c.applyAttr(spec.Attribute)
	case *syntax.Extension:
		panic(c.unsupported(spec))
	}
}

// specifyVariable lists an instance variable in a signature, where the last mention wins.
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
		if d = p.open; !p.openTypeUsed && c.classes.pending[p.signature] == nil {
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
