package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file translates type expressions to the type graph. Rows are in
// typexpr_row.go, and quantifiers in typexpr_poly.go.

// A typeReader translates one type expression. Its named variables are its own
// until [typeReader.tie] identifies them with those of the item.
type typeReader struct {
	*Checker
	env        *types.Env
	mentions   []mention
	byName     map[string]*types.Type
	universals []mention     // bound by the enclosing 'a. binders, innermost last
	anonymous  []*types.Type // made for _ and for open rows
	openRows   []*types.Type // the variant types that end in such a variable
	noWildcard bool
	// hasQuantified is set once a 'a. binder has been read to its end.
	hasQuantified bool
}

// typeExpr translates an annotation.
func (c *Checker) typeExpr(env *types.Env, t syntax.Type) *types.Type {
	result, tie := c.delayedTypeExpr(env, t)
	tie()
	return result
}

// delayedTypeExpr translates an annotation whose variables stay apart from the
// item's until tie is called, so that its structure can be generalised first.
func (c *Checker) delayedTypeExpr(env *types.Env, t syntax.Type) (result *types.Type, tie func()) {
	r := &typeReader{Checker: c, env: env}
	result = r.read(t)
	return result, r.tie(false)
}

// polyTypeExpr is typeExpr with a result that is always a Poly.
func (c *Checker) polyTypeExpr(env *types.Env, t syntax.Type) *types.Type {
	return c.asPoly(c.typeExpr(env, t))
}

func (c *Checker) asPoly(t *types.Type) *types.Type {
	if _, ok := t.Desc().(*types.Poly); ok {
		return t
	}
	return c.ctx.New(&types.Poly{Body: t})
}

// declaredTypeExpr translates a type whose variables must be named already.
func (c *Checker) declaredTypeExpr(env *types.Env, t syntax.Type) *types.Type {
	r := &typeReader{Checker: c, env: env, noWildcard: true}
	result := r.read(t)
	tie := r.tie(true)
	tie()
	return result
}

// typeScheme translates a type and quantifies all its variables. If it has a
// quantifier of its own, as in "val f : 'a. t", that must name them all.
func (c *Checker) typeScheme(env *types.Env, t syntax.Type) *types.Type {
	c.ctx.Enter()
	_, isExplicit := t.(*syntax.TypePoly)
	r := &typeReader{Checker: c, env: env, noWildcard: isExplicit}
	scheme := r.read(t)
	if isExplicit {
		r.refuseFreeVariables()
		scheme = c.ctx.OpenScheme(scheme)
	}
	c.ctx.Leave()
	c.ctx.Generalize(scheme)
	return scheme
}

func (r *typeReader) read(t syntax.Type) *types.Type {
	r.env.Ctx().Budget.Spend(nodeSteps)
	switch t := t.(type) {
	case *syntax.TypeAny:
		if r.noWildcard {
			r.fail(t.Span, "The wildcard _ is not allowed in this declaration.")
		}
		return r.anonymousVar()
	case *syntax.TypeVar:
		r.noteSort(t.Span, t.Name, typeSort)
		return r.variable(t.Name, t.Span)
	case *syntax.TypeArrow:
		param := r.read(t.Param)
		if t.Label.Kind == syntax.Optional {
			param = r.ctx.Builtin(types.Option, param)
		}
		return r.ctx.NewArrow(labelOf(t.Label), param, r.read(t.Result))
	case *syntax.TypeTuple:
		return r.ctx.NewTuple(r.readAll(t.Elems)...)
	case *syntax.TypeConstr:
		path, decl := r.lookupType(r.env, t.Name)
		return r.application(t.Span, t.Name, path, decl, t.Args)
	case *syntax.TypeAlias:
		return r.alias(t)
	case *syntax.TypePoly:
		return r.poly(t)
	case *syntax.TypeObject:
		return r.object(t)
	case *syntax.TypeClass:
		return r.openClass(t)
	case *syntax.TypeVariant:
		return r.variant(t)
	case *syntax.TypePackage:
		return r.packageType(t)
	case *syntax.TypeOpen:
		return r.opened(t)
	case *syntax.TypeRowRecord:
		return r.rowRecord(t)
	}
	panic(r.unsupported(t.(*syntax.Extension)))
}

func (r *typeReader) readAll(ts []syntax.Type) []*types.Type {
	if len(ts) == 0 {
		return nil
	}
	results := make([]*types.Type, len(ts))
	for i, t := range ts {
		results[i] = r.read(t)
	}
	return results
}

// opened translates M.(t).
func (r *typeReader) opened(t *syntax.TypeOpen) *types.Type {
	outer := r.env
	defer func() { r.env = outer }()
	r.env = r.openPath(outer, t.Module)
	return r.read(t.Type)
}

func (r *typeReader) anonymousVar() *types.Type {
	v := r.ctx.NewVar()
	r.anonymous = append(r.anonymous, v)
	return v
}

// known returns what a variable's name already stands for here, or nil.
func (r *typeReader) known(name string) *types.Type {
	for _, m := range slices.Backward(r.universals) {
		if m.name == name {
			return m.typ
		}
	}
	return r.byName[name]
}

func (r *typeReader) variable(name string, span source.Span) *types.Type {
	if v := r.known(name); v != nil {
		r.checkInScope(name, span, v)
		return v
	}
	if v := r.scopedVariable(name, span); v != nil {
		return v
	}
	r.checkTypeVarName(name, span)
	v := r.ctx.New(&types.Var{Name: r.printedName(name)})
	if r.byName == nil {
		r.byName = map[string]*types.Type{}
	}
	r.byName[name] = v
	r.mentions = append(r.mentions, mention{name, span, v})
	return v
}

// application translates (args) name. A lone _ stands for all the arguments.
func (r *typeReader) application(span source.Span, name *syntax.LongName, path *types.Path, decl *types.TypeDecl, written []syntax.Type) *types.Type {
	if len(written) == 1 && len(decl.Params) > 1 {
		if _, wildcard := written[0].(*syntax.TypeAny); wildcard {
			written = slices.Repeat(written, len(decl.Params))
		}
	}
	if len(written) != len(decl.Params) {
		r.fail(span, "The type constructor %s expects %d argument(s), but is given %d.", name, len(decl.Params), len(written))
	}
	args := r.readAll(written)
	// The constraints of a class that is being inferred are not all known yet.
	mayBeConstrained := typedecl.IsConstrained(decl.Params) || r.classes.pending[decl] != nil
	if len(args) > 0 && mayBeConstrained {
		for i, param := range r.ctx.Instances(decl.Params...) {
			if m := r.env.Unify(args[i], param); m != nil {
				panic(mismatch(r.env, written[i].Pos(), m, "This type", "should be an instance of type"))
			}
		}
	}
	return r.ctx.NewConstr(path, args...)
}

// alias translates t as 'a. The body may mention 'a, which makes a cycle.
func (r *typeReader) alias(t *syntax.TypeAlias) *types.Type {
	name := t.Name.Text
	r.noteSort(t.Name.Span, name, typeSort)
	v := r.variable(name, t.Name.Span)
	body := r.read(t.Type)
	if v.IsVar() && r.env.Expand(body) == v.Repr() {
		// The body only abbreviates its own alias, as 'a id as 'a does.
		return v
	}
	if m := r.env.Unify(body, v); m != nil {
		panic(mismatch(r.env, t.Span, m, "This alias is bound to type", "but is used as an instance of type"))
	}
	// A row variable that has no name yet is printed by the alias.
	end := types.Proxy(body)
	switch d := end.Desc().(type) {
	case *types.Var:
		if d.Name == "" {
			r.ctx.SetDesc(end, &types.Var{Name: name})
		}
	case *types.Univar:
		if d.Name == "" {
			r.ctx.SetDesc(end, &types.Univar{Name: name})
		}
	}
	return body
}
