package typing

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks object ... end, the body of a class or of an immediate object.
//
// A method may send any method to self, even one below it, so there are two passes.
//
//  1. The members are declared from the top down. A parent adds its methods and variables.
//     An instance variable's value is checked at once, where self does not exist yet. A
//     method gets its annotation, and the arrows that its syntax shows.
//  2. The code of methods and initializers is checked, each in the scope of the instance
//     variables and ancestors above it.
//
// In a class the type of self stays open, since a subclass may add methods. An immediate
// object has no subclass, so its type is closed between the passes.

// A classBody is the state of checking object ... end.
type classBody struct {
	classShape
	syntax *syntax.ClassBody
	result *typed.ClassBody
	// outside is the scope of what runs before the object exists, and inside
	// that of the methods.
	outside, inside *types.Env
	// defined holds the members defined here, under descriptions such as "method m".
	defined  map[string]bool
	parents  []*types.ClassSig
	deferred []func() // the second pass
	finished bool     // after which only the debugger checks expressions in this body
}

// A member is the meaning of a name that a class body binds: a types.Value's Member.
type member struct {
	kind   memberKind
	body   *classBody
	parent int // of an ancestor
	// early is set where the object does not exist yet, and so the name is an error.
	early bool
}

type memberKind uint8

const (
	selfMember memberKind = iota
	variableMember
	ancestorMember
)

// innermostSelf is the name under which {< >} finds its object.
const innermostSelf = "*self*"

// bindMember makes a name visible to the methods below, and forbids it elsewhere. In a
// struct of .oml, the rest of the body sees an outer binding of the name if there is one.
func (c *Checker) bindMember(b *classBody, id *types.Ident, t *types.Type, m member) {
	c.ctx.Budget.Spend(2 * nodeSteps)
	m.body = b
	b.inside = b.inside.Add(id, &types.Value{Type: t, Member: &m, Span: id.Span})
	outer, _ := b.outside.Lookup(types.Values, id.Name)
	if b.syntax.Struct && outer != nil {
		return
	}
	forbidden := m
	forbidden.early = true
	b.outside = b.outside.Add(id, &types.Value{Type: t, Member: &forbidden, Span: id.Span})
}

// classBody checks the body of a class or, if immediate, of an object.
func (c *Checker) classBody(env *types.Env, e *syntax.ClassBody, immediate bool) (*typed.ClassBody, *types.ClassSig) {
	b := &classBody{
		syntax:  e,
		result:  &typed.ClassBody{Span: e.Span},
		outside: env,
		inside:  env,
		defined: map[string]bool{},
	}
	if immediate {
		b.classShape = newClassShape(c.ctx.NewObject(nil, c.ctx.NewVar()))
	} else {
		b.classShape = newClassShape(c.ctx.NewSelfType())
	}
	written := c.bindSelf(b, immediate)

	saved := c.warnings
	for _, m := range e.Members {
		c.classMember(b, m)
	}
	c.warnings = saved
	declared, _ := types.Methods(b.row)
	private := slices.DeleteFunc(slices.Clone(declared), types.Field.IsPublic)
	if immediate {
		c.closeImmediate(b, written)
	}

	for _, check := range b.deferred {
		check()
	}
	b.deferred = nil
	c.warnPublished(e.Span, private)

	if immediate {
		b.result.Methods = declared
		c.ctx.HidePrivate(b.row)
	} else {
		// The second pass may have added virtual methods, by sending them to self.
		c.ctx.ReleaseSelf(env.Expand(b.self))
		b.result.Methods, _ = types.Methods(b.row)
	}
	sig := b.signature(env)
	b.result.SelfType = b.self
	b.result.Variables = sig.Vars
	b.finished = true
	return b.result, sig
}

// bindSelf checks the pattern of self, and returns the pattern's type.
//
// An immediate object may give self a closed type, as in object (self : < m : int >), while
// its members still have to be added. So that type only lends its methods for now, and
// [Checker.closeImmediate] unifies it with the object's.
func (c *Checker) bindSelf(b *classBody, immediate bool) *types.Type {
	env := b.outside
	pattern := b.syntax.Self
	written := b.self
	if immediate {
		written = c.ctx.NewObject(nil, c.ctx.NewVar())
	}
	_, items, _ := c.plainPattern(env, pattern, written, "in the pattern of self")
	if immediate {
		methods, _ := types.Methods(env.Expand(written))
		for _, f := range methods {
			name := syntax.Name{Text: f.Name, Span: pattern.Pos()}
			known := c.declareMethod(env, &b.classShape, name, f.IsPrivate())
			unifyMember(env, pattern.Pos(), "method "+f.Name, f.Type, known)
		}
	}
	hidden := c.ctx.NewIdent(innermostSelf, pattern.Pos())
	b.result.Self = hidden
	if len(items) > 0 {
		b.result.Self = items[0].Ident
	}
	c.bindMember(b, hidden, written, member{kind: selfMember})
	for _, item := range items {
		c.bindMember(b, item.Ident, written, member{kind: selfMember})
	}
	return written
}

// closeImmediate gives an immediate object its type, before its methods are checked.
func (c *Checker) closeImmediate(b *classBody, written *types.Type) {
	env := b.outside
	span := b.syntax.Span
	sig := b.signature(env)
	if sig.HasVirtuals() || b.syntax.Virtual {
		panic(virtualInstance(span, "object", sig))
	}
	c.closeObject(span, b.row)
	if m := env.Unify(b.self, written); m != nil {
		panic(withoutCoercionHint(mismatch(env, span, m, "This object has type", "but its self is expected to have type")))
	}
}

// closeObject ends the row of an object that is being made.
func (c *Checker) closeObject(span source.Span, object *types.Type) {
	closed := c.ctx.CloseObject(object)
	if !closed {
		c.fail(span, "This object has the type of self of an enclosing class, which cannot be closed.")
	}
}

// warnPublished warns of the methods that were declared private, and that unification
// has since made public.
func (c *Checker) warnPublished(span source.Span, private []types.Field) {
	var names []string
	for _, f := range private {
		if f.IsPublic() {
			names = append(names, f.Name)
		}
	}
	if len(names) > 0 {
		c.warn(span, source.WarnImplicitPublicMethods,
			"these private methods were made public implicitly: %s.", strings.Join(names, ", "))
	}
}

// classMember takes one member through the first pass.
func (c *Checker) classMember(b *classBody, m syntax.Member) {
	if attr, ok := m.(*syntax.FloatingAttribute); ok {
		c.applyAttr(attr.Attribute)
		return
	}
	defer c.withAttrs(m.Base().Attrs)()
	switch m := m.(type) {
	case *syntax.MemberInherit:
		c.inheritMember(b, m)
	case *syntax.MemberVariable:
		c.variableMember(b, m)
	case *syntax.MemberMethod:
		c.methodMember(b, m)
	case *syntax.MemberInitializer:
		init := &typed.Initializer{}
		c.deferMember(b, init, func(env *types.Env) {
			init.Body = c.check(env, m.Body, c.ctx.Builtin(types.Unit))
		})
	case *syntax.MemberLocal:
		c.localMember(b, m.Binding)
	case *syntax.TypeEquation:
		c.classEquation(b.outside, m)
	case *syntax.Extension:
		panic(c.unsupported(m))
	}
}

// deferMember adds a member whose code is checked in the second pass, with the scope and
// the warnings of this place.
func (c *Checker) deferMember(b *classBody, m typed.Member, check func(*types.Env)) {
	env := b.inside
	warnings := c.warnings
	b.result.Members = append(b.result.Members, m)
	b.deferred = append(b.deferred, func() {
		saved := c.warnings
		c.warnings = warnings
		check(env)
		c.warnings = saved
	})
}

func (c *Checker) inheritMember(b *classBody, m *syntax.MemberInherit) {
	class := c.classExpr(b.outside, m.Class)
	c.checkInheritedOverrides(b, m, types.SigOf(class.Type))
	inherit := &typed.Inherit{Class: class, Shown: typed.ShownBy(types.SigOf(class.Type))}
	sig := b.inheritMethods(b.outside, m.Class.Pos(), class.Type)
	for _, v := range sig.Vars {
		c.addVariable(b, m.Class.Pos(), v)
	}
	if m.As.Text != "" {
		ancestor := member{kind: ancestorMember, parent: len(b.parents)}
		c.bindMember(b, c.ctx.NewIdent(m.As.Text, m.As.Span), b.self, ancestor)
	}
	b.parents = append(b.parents, sig)
	b.result.Parents = append(b.result.Parents, inherit)
	b.result.Members = append(b.result.Members, inherit)
}

// checkInheritedOverrides compares inherit or inherit! with what the parent overrides.
func (c *Checker) checkInheritedOverrides(b *classBody, m *syntax.MemberInherit, parent *types.ClassSig) {
	var methods, variables []string
	for name := range parent.Concrete {
		if b.concrete[name] {
			methods = append(methods, name)
		}
	}
	slices.Sort(methods)
	for _, v := range parent.Vars {
		if !v.Virtual && b.hasConcreteVariable(v.Name) {
			variables = append(variables, v.Name)
		}
	}
	switch {
	case m.Override && len(methods)+len(variables) == 0:
		c.fail(m.Span, "This inherit! overrides no method and no instance variable.")
	case m.Override || b.syntax.Struct:
		return
	}
	if len(methods) > 0 {
		c.warn(m.Span, source.WarnMethodOverride, "this class overrides the methods %s.", strings.Join(methods, ", "))
	}
	if len(variables) > 0 {
		c.warn(m.Span, source.WarnVariableOverride,
			"this class overrides the instance variables %s.", strings.Join(variables, ", "))
	}
}

func (b *classBody) hasConcreteVariable(name string) bool {
	v, ok := b.variables[name]
	return ok && !v.Virtual
}

func (c *Checker) addVariable(b *classBody, span source.Span, v types.InstanceVar) {
	b.declareVariable(b.outside, span, v)
	c.bindMember(b, c.ctx.NewIdent(v.Name, span), b.variables[v.Name].Type, member{kind: variableMember})
}

// checkOverride compares the "!" of val! or method! with whether the definition does
// override another. A struct of .oml may define a member again in silence.
func (c *Checker) checkOverride(b *classBody, span source.Span, what string, marked, overrides bool, w source.Warning) {
	switch {
	case marked && !overrides:
		c.fail(span, "The %s has no previous definition to override.", what)
	case b.syntax.Struct:
	case b.defined[what]:
		c.fail(span, "The %s has several definitions in this object.", what)
	case overrides && !marked:
		c.warn(span, w, "the %s is overridden.", what)
	}
	b.defined[what] = true
}

func (c *Checker) variableMember(b *classBody, m *syntax.MemberVariable) {
	v := types.InstanceVar{Name: m.Name.Text, Mutable: m.Mutable, Virtual: m.Virtual}
	if m.Virtual {
		v.Type = c.typeExpr(b.outside, m.Type)
	} else {
		overrides := b.hasConcreteVariable(v.Name)
		c.checkOverride(b, m.Span, "instance variable "+v.Name, m.Override, overrides, source.WarnVariableOverride)
		init := c.expr(b.outside, m.Init)
		v.Type = init.Type
		b.result.Members = append(b.result.Members, &typed.VariableDef{Name: v.Name, Init: init, Span: m.Span})
	}
	c.addVariable(b, m.Span, v)
}

func (c *Checker) methodMember(b *classBody, m *syntax.MemberMethod) {
	env := b.outside
	name := m.Name.Text
	what := "method " + name
	t := c.declareMethod(env, &b.classShape, m.Name, m.Private)
	if m.Type != nil {
		unifyMember(env, m.Span, what, c.polyTypeExpr(env, m.Type), t)
	}
	if m.Virtual {
		return
	}
	c.checkOverride(b, m.Span, what, m.Override, b.concrete[name], source.WarnMethodOverride)
	b.concrete[name] = true
	c.makeMonomorphic(t)
	// The labels of its parameters must be known to the methods above, which may call it.
	_, unquantified := c.ctx.InstancePoly(t, false)
	unifyMember(env, m.Span, what, c.approximate(env, m.Body), unquantified)
	def := &typed.MethodDef{Name: name, Span: m.Span}
	c.deferMember(b, def, func(env *types.Env) {
		def.Body = c.checkPoly(env, m.Body, c.ctx.CopySpine(t))
	})
}

// makeMonomorphic decides that a method of unknown type is not polymorphic: every method's
// type is a [types.Poly], and this one quantifies nothing.
func (c *Checker) makeMonomorphic(method *types.Type) {
	if method.IsVar() {
		body := types.NewAt(method.Level(), &types.Var{})
		c.ctx.Link(method, types.NewAt(method.Level(), &types.Poly{Body: body}))
	}
}

// localMember checks a let among the members of a struct of .oml.
func (c *Checker) localMember(b *classBody, binding *syntax.Binding) {
	t := c.ctx.NewVar()
	pattern, items, exhaustive := c.plainPattern(b.outside, binding.Pattern, t, inClass)
	value := c.check(b.outside, binding.Expr, t)
	local := &typed.Binding{Pattern: pattern, Expr: value, Exhaustive: exhaustive, Span: binding.Span}
	b.outside = b.outside.AddItems(items)
	b.inside = b.inside.AddItems(items)
	b.result.Members = append(b.result.Members, &typed.Local{Binding: local})
}
