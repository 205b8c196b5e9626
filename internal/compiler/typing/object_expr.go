package typing

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// objectExpr checks the expressions on objects and extensible records, and coercions.
func (c *Checker) objectExpr(env *types.Env, e syntax.Expr, expected *types.Type) *typed.Expr {
	result := &typed.Expr{Span: e.Pos(), Env: env}
	switch e := e.(type) {
	case *syntax.ExprCoerce:
		return c.coercion(env, e)
	case *syntax.ExprSend:
		result.Desc, result.Type = c.send(env, e)
	case *syntax.ExprNew:
		result.Desc, result.Type = c.newObject(env, e.Span, e.Class)
	case *syntax.ExprSetVariable:
		result.Desc, result.Type = c.setVariable(env, e), c.ctx.Builtin(types.Unit)
	case *syntax.ExprOverride:
		result.Desc, result.Type = c.override(env, e)
	case *syntax.ExprObject:
		body, _ := c.classBody(env, e.Body, true)
		result.Desc, result.Type = &typed.Object{Body: body}, body.SelfType
	case *syntax.ExprNewClass:
		result.Desc, result.Type = c.newAnonymous(env, e)
	case *syntax.ExprNewModule:
		result.Desc, result.Type = c.newModule(env, e)
	case *syntax.ExprLetClass:
		result.Desc, result.Type = c.letClass(env, e, expected)
	default:
		result.Desc, result.Type = c.rowExpr(env, e)
	}
	return result
}

// objectNonexpansive reports whether an expression of objectExpr makes no mutable state.
func (c *Checker) objectNonexpansive(desc typed.ExprDesc) bool {
	switch d := desc.(type) {
	case *typed.New:
		return c.newIsValue(d.Class)
	case *typed.Object:
		return !slices.ContainsFunc(d.Body.Variables, func(v types.InstanceVar) bool { return v.Mutable }) &&
			!slices.ContainsFunc(d.Body.Members, c.hasEffect)
	case *typed.RowField:
		return c.isValue(d.Record)
	case *typed.RowExtend:
		return (d.Record == nil || c.isValue(d.Record)) &&
			!slices.ContainsFunc(d.Fields, func(f typed.NamedExpr) bool { return !c.isValue(f.Value) })
	}
	return false
}

func (c *Checker) hasEffect(m typed.Member) bool {
	switch m := m.(type) {
	case *typed.VariableDef:
		return !c.isValue(m.Init)
	case *typed.Local:
		return !c.isValue(m.Binding.Expr)
	case *typed.Inherit:
		return true
	}
	return false
}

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

func (m *member) mustExist(span source.Span, name string) {
	if !m.early {
		return
	}
	what := [...]string{selfMember: "The self variable ", variableMember: "The instance variable ", ancestorMember: "The ancestor "}[m.kind] + name
	if name == innermostSelf {
		what = "{< >}"
	}
	panic(source.Errorf(span, "%s can be used only in methods and initializers: here the object does not exist yet.", what))
}

// memberVar checks a name that a class body binds.
func (c *Checker) memberVar(env *types.Env, e *syntax.ExprIdent, path *types.Path, value *types.Value) *typed.Expr {
	if desc := moduleMember(env, path, value); desc != nil {
		return newExpr(env, e, desc, env.Instance(value.Type))
	}
	m, name := value.Member.(*member), path.Last()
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

func (c *Checker) send(env *types.Env, e *syntax.ExprSend) (desc typed.ExprDesc, t *types.Type) {
	name := e.Method.Text
	switch m := memberAt(env, e.Object); {
	case m != nil && m.kind == selfMember:
		desc, t = &typed.SelfSend{Self: m.body.result.Self, Method: name}, c.ownMethod(env, m.body, e)
	case m != nil && m.kind == ancestorMember:
		if concrete := m.body.parents[m.parent].Concrete; !concrete[name] {
			panic(source.Errorf(e.Span, "This ancestor has no definition of the method %s.", name).Suggest(name, slices.Collect(maps.Keys(concrete))))
		}
		desc, t = &typed.SuperSend{Self: m.body.result.Self, Parent: m.parent, Method: name}, c.ownMethod(env, m.body, e)
	default:
		object := c.expr(env, e.Object)
		var failure *types.Mismatch
		if t, failure = env.FilterMethod(object.Type, name); failure != nil {
			panic(noMethod(env, object.Span, object.Type, name))
		}
		desc = &typed.Send{Object: object, Method: name}
	}
	c.makeMonomorphic(t)
	_, t = c.ctx.InstancePoly(env.Instance(t), false)
	return desc, t
}

// ownMethod returns the type of a method sent to self. One that is not declared
// becomes virtual: public in a struct, and otherwise private.
func (c *Checker) ownMethod(env *types.Env, b *classBody, e *syntax.ExprSend) *types.Type {
	name := e.Method.Text
	if f, ok := types.FindMethod(b.row, name); ok {
		return c.ctx.CopySpine(f.Type)
	}
	if b.finished {
		// The debugger checks expressions after private methods are hidden.
		if i := slices.IndexFunc(b.result.Methods, func(f types.Field) bool { return f.Name == name }); i >= 0 {
			return b.result.Methods[i].Type
		}
	}
	if b.finished || !types.RowEnd(b.row).IsVar() {
		panic(noMethod(env, e.Object.Pos(), b.row, name))
	}
	if !b.syntax.Struct {
		c.warn(e.Span, source.WarnUndeclaredVirtual, "the virtual method %s is not declared.", name)
	}
	return c.declareMethod(env, &b.classShape, e.Method, !b.syntax.Struct)
}

func noMethod(env *types.Env, span source.Span, t *types.Type, name string) *source.Diagnostic {
	object := env.Expand(t)
	if _, ok := object.Desc().(*types.Object); !ok {
		d := source.Errorf(span, "This expression has type %s, which is not an object type; it has no method %s.", showType(env, t), name)
		if hint := recordFieldHint(env, t, name); hint != "" {
			d.AddHint("%s", hint)
		}
		return d
	}
	d := source.Errorf(span, "This expression has type %s\nIt has no method %s.", showType(env, t), name)
	if named, ok := t.Desc().(*types.Constr); ok {
		if class := env.ClassNamed(named.Path); class != nil {
			if _, private := types.FindMethod(types.SigOf(class.Type).Self, name); private {
				return d.WithHint("The method %s is private: it can only be sent to self.", name)
			}
		}
	}
	var names []string
	methods, _ := types.Methods(object)
	for _, f := range methods {
		names = append(names, f.Name)
	}
	return d.Suggest(name, names)
}

func (c *Checker) setVariable(env *types.Env, e *syntax.ExprSetVariable) typed.ExprDesc {
	name := e.Name.Text
	m, value := memberNamed(env, e.Name.Span, name)
	if m == nil || m.kind != variableMember {
		if path, _ := env.Lookup(types.Values, name); path != nil {
			panic(source.Errorf(e.Span, "The value %s is not an instance variable.", name).WithHint("A reference is assigned with :=."))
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

func (c *Checker) override(env *types.Env, e *syntax.ExprOverride) (typed.ExprDesc, *types.Type) {
	if r, self := receiverNamed(env, innermostSelf); r != nil {
		return c.moduleOverride(env, e, r), self
	}
	m, self := memberNamed(env, e.Span, innermostSelf)
	if m == nil {
		c.fail(e.Span, "{< >} copies self, so it can be used only in methods and initializers.")
	}
	result, given := &typed.Override{Self: m.body.result.Self}, map[string]bool{}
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
		result.Fields = append(result.Fields, typed.NamedExpr{Name: name, Value: c.check(env, field.Value, env.Instance(v.Type))})
	}
	return result, c.ctx.Instance(self.Type)
}

func (c *Checker) newObject(env *types.Env, span source.Span, name *syntax.LongName) (typed.ExprDesc, *types.Type) {
	path, decl := c.lookup(env, types.Classes, name)
	class := decl.(*types.Class)
	if class.New == nil {
		panic(virtualInstance(span, "class "+name.String(), types.SigOf(class.Type)))
	}
	named := &typed.ClassExpr{Desc: &typed.ClassVar{Path: path}, Span: name.Span, Type: class.Type, Env: env}
	if p := c.classes.pending[class]; p != nil {
		p.instantiated = append(p.instantiated, named)
	}
	return &typed.New{Class: named}, c.ctx.Instance(class.New)
}

// newAnonymous checks new (class expression).
func (c *Checker) newAnonymous(env *types.Env, e *syntax.ExprNewClass) (typed.ExprDesc, *types.Type) {
	if named, ok := e.Class.(*syntax.ClassPath); ok && len(named.Args) == 0 {
		return c.newObject(env, e.Span, named.Name)
	}
	c.ctx.Enter()
	class := c.classExpr(env, e.Class)
	c.ctx.Leave()
	sig := types.SigOf(class.Type)
	if _, virtual := virtualityOfClass(e.Class, false); virtual || sig.HasVirtuals() {
		panic(virtualInstance(e.Span, "class", sig))
	}
	// The class keeps its own type, private methods included.
	c.ctx.GeneralizeRow(types.RowEnd(sig.Self), typesOfClass(class.Type)...)
	_, t := c.ctx.InstanceClass(nil, class.Type)
	self := types.SigOf(t).Self
	if c.ctx.HidePrivate(self); !c.ctx.CloseObject(self) {
		c.fail(e.Span, "This object has the type of self of an enclosing class, which cannot be closed.")
	}
	return &typed.New{Class: class}, c.constructorType(t, self)
}

func (c *Checker) letClass(env *types.Env, e *syntax.ExprLetClass, expected *types.Type) (typed.ExprDesc, *types.Type) {
	c.ctx.Enter()
	inner, _, classes := c.defineClasses(env, e.Classes, localClassDefinition)
	body := c.check(inner, e.Body, expected)
	c.ctx.Leave()
	return &typed.LetClass{Classes: classes, Body: body}, expected
}
