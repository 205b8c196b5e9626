package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A typeReader translates one type expression. Its named variables are its own
// until [typeReader.tie] identifies them with those of the item.
type typeReader struct {
	*Checker
	env        *types.Env
	mentions   []mention
	byName     map[string]*types.Type
	universals []mention     // bound by the enclosing 'a. binders, innermost last
	anonymous  []*types.Type // made for _ and for open rows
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
	r.tie(true)()
	return result
}

// typeScheme translates a type and quantifies all its variables.
func (c *Checker) typeScheme(env *types.Env, t syntax.Type) *types.Type {
	c.ctx.Enter()
	scheme := (&typeReader{Checker: c, env: env}).read(t)
	c.ctx.Leave()
	c.ctx.Generalize(scheme)
	return scheme
}

// methodTypeExpr translates the declared type of a method, as a Poly. Without a
// binder, it quantifies the variables that the class has not named.
func (c *Checker) methodTypeExpr(env *types.Env, t syntax.Type) *types.Type {
	if _, explicit := t.(*syntax.TypePoly); explicit {
		return c.typeExpr(env, t)
	}
	r := &typeReader{Checker: c, env: env}
	c.ctx.Enter()
	body := r.read(t)
	candidates := r.anonymous
	r.mentions = slices.DeleteFunc(r.mentions, func(m mention) bool {
		own := c.typeVars.named[m.name] == nil
		if own {
			candidates = append(candidates, m.typ)
		}
		return own
	})
	r.tie(false)()
	c.ctx.Leave()
	var vars []*types.Type
	for _, v := range candidates {
		if v = types.Proxy(v); v.IsVar() && v.Level() > c.ctx.Level {
			c.ctx.SetDesc(v, &types.Univar{Name: v.Desc().(*types.Var).Name})
			vars = append(vars, v)
		}
	}
	return c.bindUnivars(env, vars, body)
}

// bindUnivars returns the Poly that binds those of vars that occur in body,
// which was made at a deeper level.
func (c *Checker) bindUnivars(env *types.Env, vars []*types.Type, body *types.Type) *types.Type {
	occurs := map[*types.Type]bool{}
	types.Walk(func(t *types.Type) bool {
		occurs[t] = true
		return t.Level() > c.ctx.Level
	}, body)
	env.Lower(body, c.ctx.Level)
	return c.ctx.New(&types.Poly{Vars: slices.DeleteFunc(vars, func(v *types.Type) bool { return !occurs[v] }), Body: body})
}

func (r *typeReader) read(t syntax.Type) *types.Type {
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
	r.byName[name], r.mentions = v, append(r.mentions, mention{name, span, v})
	return v
}

// checkInScope refuses a name that would carry a universal variable out of its
// quantifier, as 'r does in < m : 'a. ('a list as 'r) > * 'r. The variables of the
// quantifiers that are still being read are not universal yet.
func (r *typeReader) checkInScope(name string, span source.Span, t *types.Type) {
	if !r.hasQuantified {
		return
	}
	if v := r.env.FreeUnivar(t); v != nil {
		r.fail(span, "The type variable '%s stands for %s, whose universal variable would escape its scope here.", name, showType(r.env, t))
	}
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
	if len(args) > 0 && (typedecl.IsConstrained(decl.Params) || r.classes.pending[decl] != nil) {
		for i, param := range r.ctx.Instances(decl.Params...) {
			if m := r.env.Unify(args[i], param); m != nil {
				panic(mismatch(r.env, written[i].Pos(), m, "This type", "should be an instance of type"))
			}
		}
	}
	return r.ctx.NewConstr(path, args...)
}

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
	switch end := types.Proxy(body); d := end.Desc().(type) {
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

// poly reads the body with ordinary variables, so that "as 'a" can make one a
// row's, and turns them into universal ones if they are still unconstrained.
func (r *typeReader) poly(t *syntax.TypePoly) *types.Type {
	r.ctx.Enter()
	outer := len(r.universals)
	for _, name := range t.Vars {
		r.universals = append(r.universals, mention{name.Text, name.Span, r.ctx.New(&types.Var{Name: name.Text})})
	}
	body := r.read(t.Body)
	r.ctx.Leave()
	var vars []*types.Type
	for _, m := range r.universals[outer:] {
		v := types.Proxy(m.typ)
		switch _, taken := v.Desc().(*types.Univar); {
		case taken:
			r.fail(t.Span, "The universal type variable '%s cannot be generalized: it is equal to another one.", m.name)
		case !v.IsVar():
			r.fail(t.Span, "The universal type variable '%s cannot be generalized: it is equal to %s.", m.name, showType(r.env, v))
		case v.Level() <= r.ctx.Level:
			r.fail(t.Span, "The universal type variable '%s cannot be generalized: it escapes its scope.", m.name)
		}
		if v != m.typ.Repr() {
			m.name = "" // it was that of a whole row
		}
		r.ctx.SetDesc(v, &types.Univar{Name: m.name})
		vars = append(vars, v)
	}
	r.universals = r.universals[:outer]
	r.hasQuantified = true
	return r.bindUnivars(r.env, vars, body)
}
