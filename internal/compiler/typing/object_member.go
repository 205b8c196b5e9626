package typing

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks the uses of what a class body binds: self, instance variables and ancestors.
// Such a name is in the environment like any value, with a [member] to tell its meaning.

// memberNamed returns what a class body has bound a name to, or nil.
func memberNamed(env *types.Env, span source.Span, name string) (*member, *types.Value) {
	_, decl := env.Lookup(types.Values, name)
	if value, ok := decl.(*types.Value); ok {
		if m, ok := value.Member.(*member); ok {
			m.mustExist(span, name)
			return m, value
		}
	}
	return nil, nil
}

// memberAt returns the member that an expression names, or nil.
func memberAt(env *types.Env, e syntax.Expr) *member {
	if id, ok := e.(*syntax.ExprIdent); ok && id.Name.IsSimple() {
		m, _ := memberNamed(env, id.Span, id.Name.Name)
		return m
	}
	return nil
}

// mustExist refuses a member where there is no object yet, as in "val a = 1 val b = a".
func (m *member) mustExist(span source.Span, name string) {
	if !m.early {
		return
	}
	var what string
	switch {
	case name == innermostSelf:
		what = "{< >}"
	case m.kind == selfMember:
		what = "The self variable " + name
	case m.kind == variableMember:
		what = "The instance variable " + name
	default:
		what = "The ancestor " + name
	}
	panic(source.Errorf(span, "%s can be used only in methods and initializers: here the object does not exist yet.", what))
}

// memberVar checks a name that a class body binds.
func (c *Checker) memberVar(env *types.Env, e *syntax.ExprIdent, path *types.Path, value *types.Value) *typed.Expr {
	if desc := moduleMember(env, path, value); desc != nil {
		return newExpr(env, e, desc, env.Instance(value.Type))
	}
	m := value.Member.(*member)
	name := path.Last()
	m.mustExist(e.Span, name)
	self := m.body.result.Self
	result := &typed.Expr{Span: e.Span, Env: env, Type: env.Instance(value.Type)}
	switch m.kind {
	case selfMember:
		result.Desc = &typed.Var{Path: self.Path(), Decl: value}
	case variableMember:
		result.Desc = &typed.GetVariable{Self: self, Name: name}
	default:
		c.fail(e.Span, "The ancestor %s is not a value: it can only be sent a method, as in %s#m.", name, name)
	}
	return result
}

// setVariable checks x <- e.
func (c *Checker) setVariable(env *types.Env, e *syntax.ExprSetVariable) typed.ExprDesc {
	name := e.Name.Text
	m, value := memberNamed(env, e.Name.Span, name)
	if m == nil || m.kind != variableMember {
		if path, _ := env.Lookup(types.Values, name); path != nil {
			d := source.Errorf(e.Span, "The value %s is not an instance variable.", name)
			panic(d.WithHint("A reference is assigned with :=."))
		}
		panic(source.Errorf(e.Span, "Unbound instance variable %s.", name).Suggest(name, variablesInScope(env)))
	}
	if !m.body.variables[name].Mutable {
		c.fail(e.Span, "The instance variable %s is not mutable.", name)
	}
	return &typed.SetVariable{Self: m.body.result.Self, Name: name, Value: c.check(env, e.Value, env.Instance(value.Type))}
}

func variablesInScope(env *types.Env) []string {
	if _, decl := env.Lookup(types.Values, innermostSelf); decl != nil {
		if m, ok := decl.(*types.Value).Member.(*member); ok {
			return slices.Collect(maps.Keys(m.body.variables))
		}
	}
	return nil
}

// override checks {< x = e >}, a copy of the innermost self.
func (c *Checker) override(env *types.Env, e *syntax.ExprOverride) (typed.ExprDesc, *types.Type) {
	if r, self := receiverNamed(env, innermostSelf); r != nil {
		return c.moduleOverride(env, e, r), self
	}
	m, self := memberNamed(env, e.Span, innermostSelf)
	if m == nil {
		c.fail(e.Span, "{< >} copies self, so it can be used only in methods and initializers.")
	}
	result := &typed.Override{Self: m.body.result.Self}
	given := map[string]bool{}
	for _, field := range e.Fields {
		name := field.Name.Text
		v, ok := m.body.variables[name]
		if !ok {
			panic(source.Errorf(e.Span, "Unbound instance variable %s.", name).Suggest(name, variablesInScope(env)))
		}
		if given[name] {
			c.fail(e.Span, "The instance variable %s is overridden several times.", name)
		}
		given[name] = true
		value := c.check(env, field.Value, env.Instance(v.Type))
		result.Fields = append(result.Fields, typed.NamedExpr{Name: name, Value: value})
	}
	return result, c.ctx.Instance(self.Type)
}
