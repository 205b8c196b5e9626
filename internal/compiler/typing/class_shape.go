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

// This file gathers members, for class bodies and class signatures alike. Methods go into the
// row of the type of self, and instance variables into a table. A member that is declared again,
// or inherited, must keep its type.

// A classShape gathers the members of a class body or of a class signature.
type classShape struct {
	self *types.Type
	// row is an object type over self's row that is never unified, so it stays
	// at hand when self is merged into an abbreviation.
	row       *types.Type
	variables map[string]types.InstanceVar
	concrete  map[string]bool // the methods that have a definition
	ancestors []*types.Path
}

func newClassShape(self *types.Type) classShape {
	return classShape{
		self: self, row: types.NewAt(self.Level(), self.Desc()),
		variables: map[string]types.InstanceVar{}, concrete: map[string]bool{},
	}
}

func (s *classShape) signature(env *types.Env) *types.ClassSig {
	byName := func(a, b types.InstanceVar) int { return strings.Compare(a.Name, b.Name) }
	vars := slices.SortedFunc(maps.Values(s.variables), byName)
	return &types.ClassSig{Self: env.Expand(s.self), Vars: vars, Concrete: s.concrete, Ancestors: s.ancestors}
}

// declareMethod returns the type of a method, which it adds if it is new. A method is
// public if any of its declarations is.
func (c *Checker) declareMethod(env *types.Env, s *classShape, name syntax.Name, private bool) *types.Type {
	c.ctx.Budget.Spend(nodeSteps)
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
	env.Ctx().Budget.Spend(nodeSteps)
	if old, ok := s.variables[v.Name]; ok {
		if old.Mutable != v.Mutable {
			words := map[bool]string{true: "mutable", false: "immutable"}
			panic(source.Errorf(span, "The instance variable %s is %s; it cannot be redefined as %s.",
				v.Name, words[old.Mutable], words[v.Mutable]))
		}
		unifyMember(env, span, "instance variable "+v.Name, v.Type, old.Type)
		v.Virtual = v.Virtual && old.Virtual
		v.Type = old.Type
	}
	s.variables[v.Name] = v
}

// inheritMethods adds the methods of a parent, by unifying the two types of self. It returns
// the parent's signature.
func (s *classShape) inheritMethods(env *types.Env, span source.Span, parent types.ClassType) *types.ClassSig {
	env.Ctx().Budget.Spend(2 * nodeSteps * len(types.SigOf(parent).Concrete))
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

// inheritMismatch shows only the method that differs, if the mismatch lies in one.
func inheritMismatch(env *types.Env, span source.Span, m *types.Mismatch) *source.Diagnostic {
	if len(m.Steps) < 2 || m.Steps[1].Method == "" {
		return mismatch(env, span, m, "The inherited class has instances of type", "but here self has type")
	}
	name := m.Steps[1].Method
	m.Steps = m.Steps[1:]
	m.Steps[0].Method = ""
	return mismatch(env, span, m, "The inherited method "+name+" has type", "but is expected to have type")
}

// classEquation checks "constraint t = u".
func (c *Checker) classEquation(env *types.Env, e *syntax.TypeEquation) {
	left := c.typeExpr(env, e.Left)
	right := c.typeExpr(env, e.Right)
	if m := env.Unify(left, right); m != nil {
		panic(mismatch(env, e.Span, m, "The class's constraints are not consistent: the type", "is not compatible with"))
	}
}
