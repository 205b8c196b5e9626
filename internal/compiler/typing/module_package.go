package typing

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks first-class modules: their types, packing and unpacking.

// packageType translates (module S with type t = ...).
func (r *typeReader) packageType(t *syntax.TypePackage) *types.Type {
	path, _ := r.lookup(r.env, types.ModuleTypes, t.Name)
	p := &types.Package{Path: path}
	constraints := slices.SortedStableFunc(slices.Values(t.Constraints), func(a, b syntax.PackageConstraint) int {
		return strings.Compare(a.Name.String(), b.Name.String())
	})
	for i, constraint := range constraints {
		name := constraint.Name.String()
		if i > 0 && p.Names[i-1] == name {
			r.fail(constraint.Name.Span, "The type %s is constrained twice.", name)
		}
		p.Names = append(p.Names, name)
		p.Types = append(p.Types, r.packageConstraint(t.Name, path, constraint))
	}
	return r.ctx.New(p)
}

// packageConstraint translates the right side of a constraint on the module type
// at path, which is written sigName.
func (r *typeReader) packageConstraint(sigName *syntax.LongName, path *types.Path, constraint syntax.PackageConstraint) *types.Type {
	name, span := constraint.Name.String(), constraint.Name.Span
	_, _, d := r.env.TypeInPackage(path, name)
	switch {
	case d == nil:
		r.fail(span, "The module type %s has no type named %s to constrain.", sigName, name)
	case !typedecl.IsAbstract(d) || len(d.Params) > 0:
		r.fail(span, "The type %s cannot be constrained in a package type: only an abstract type without parameters can.", name)
	}
	definition := r.read(constraint.Type)
	// A type that is not known yet is checked when a module is packed.
	if d.Immediacy != types.NotImmediate && typedecl.HasPointers(r.env, definition) {
		r.fail(span, "The type %s is declared immediate in %s, but %s is not an immediate type.",
			name, sigName, showType(r.env, definition))
	}
	return definition
}

// unpack makes m the module that value holds.
func (c *Checker) unpack(m *typed.ModuleExpr, value *typed.Expr) {
	t := m.Env.Expand(value.Type)
	p, ok := t.Desc().(*types.Package)
	switch {
	case t.IsVar():
		panic(source.Errorf(m.Span, "The signature of this first-class module is not known.").WithHint("Annotate it with its module type."))
	case !ok:
		c.fail(m.Span, "This expression is not a first-class module: it has type %s.", showType(m.Env, value.Type))
	case len(c.ctx.FreeVariables(p.Types...)) > 0:
		c.fail(m.Span, "The type of this first-class module contains variables: %s.", showType(m.Env, value.Type))
	}
	m.Desc = &typed.Unpack{Expr: value}
	m.Type = modtype.OfPackage(m.Env, p)
	c.checkMayCreateTypes(m)
}

// pack checks (module written) against the package type wanted, and returns its
// type: wanted with the module's own types in the constraints.
func (c *Checker) pack(env *types.Env, written syntax.ModuleExpr, wanted *types.Package) (*typed.ModuleExpr, *types.Type) {
	defer c.insideExpression()()
	// These variables are older than the module, so none can become a type local to it.
	outside := make([]*types.Type, len(wanted.Names))
	for i := range outside {
		outside[i] = c.ctx.NewVar()
	}
	c.ctx.Enter()
	scope := c.ctx.NewScope()
	module := c.moduleExpr(env, written, strengthened)
	var path *types.Path
	if named, ok := module.Desc.(*typed.ModulePath); ok {
		path = named.Path
	} else {
		id := c.ctx.NewScopedIdent("%M", module.Span, scope)
		path = id.Path()
		env = env.Add(id, &types.Module{Type: module.Type})
	}
	for i, name := range wanted.Names {
		if d := env.FindType(path.Dotted(name)); d == nil || len(d.Params) > 0 {
			c.fail(module.Span, "Signature mismatch.\nThe type %s is required, without parameters.", name)
		}
		m := env.Unify(c.ctx.NewConstr(path.Dotted(name)), outside[i])
		if m != nil {
			c.fail(module.Span, "The type %s of this module cannot be exported: it is local to the module.", name)
		}
	}
	found := &types.Package{Path: wanted.Path, Names: wanted.Names, Types: outside}
	module = c.constrain(module, modtype.OfPackage(env, found))
	c.ctx.Leave()
	return module, c.ctx.New(found)
}
