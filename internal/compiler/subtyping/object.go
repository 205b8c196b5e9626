package subtyping

import (
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

func (c *checker) selection(node *typed.Expr, e *syntax.ExprSend) *variable {
	receiver, result := c.expr(node.Env, e.Object), &variable{}
	c.demand(receiver.variable, &shape{kind: objectKind, methods: map[string]*variable{e.Method.Text: result}, span: node.Span})
	node.Desc = &typed.Send{Object: receiver.Expr, Method: e.Method.Text}
	return result
}

// objectBody is an object whose members are being checked.
type objectBody struct {
	typed.ClassBody
	env       *types.Env
	methods   map[string]*variable
	variables map[string]bool
	// initialising puts self and the instance variables out of reach.
	initialising bool
}

func (c *checker) object(node *typed.Expr, e *syntax.ClassBody) *variable {
	o := &objectBody{methods: map[string]*variable{}, variables: map[string]bool{}}
	self := &variable{}
	o.Self, o.env = c.declare(node.Env, selfName(e), e.Self.Pos(), self)
	c.names[o.Self].object = o
	for _, member := range e.Members {
		switch member := member.(type) {
		case *syntax.MemberVariable:
			c.instanceVariable(o, member)
		case *syntax.MemberMethod:
			c.method(o, member)
		default:
			panic(outside(member, "member"))
		}
	}
	for _, label := range slices.Sorted(maps.Keys(o.methods)) {
		o.Methods = append(o.Methods, types.Field{Name: label, Type: c.unknown()})
	}
	slices.SortFunc(o.Variables, func(a, b types.InstanceVar) int { return strings.Compare(a.Name, b.Name) })
	o.Span, o.SelfType = node.Span, c.ctx.NewObject(o.Methods, nil)
	node.Desc, node.Type = &typed.Object{Body: &o.ClassBody}, o.SelfType
	value := &shape{kind: objectKind, methods: o.methods, span: node.Span}
	c.supply(value, self)
	return c.produce(value)
}

func selfName(e *syntax.ClassBody) string {
	if e.Struct {
		panic(outside(e, "form of object"))
	}
	switch self := e.Self.(type) {
	case *syntax.PatAny:
		return "_"
	case *syntax.PatVar:
		return self.Name
	}
	panic(outside(e.Self, "pattern for self"))
}

func (c *checker) instanceVariable(o *objectBody, m *syntax.MemberVariable) {
	if m.Override || m.Mutable || m.Virtual {
		panic(outside(m, "kind of instance variable"))
	}
	if !firstTime(&o.variables, m.Name.Text) {
		panic(source.Errorf(m.Name.Span, "The instance variable %s is defined twice.", m.Name.Text))
	}
	o.initialising = true
	value := c.expr(o.env, m.Init)
	o.initialising = false
	var id *types.Ident
	id, o.env = c.declare(o.env, m.Name.Text, m.Name.Span, value.variable)
	c.names[id].object = o
	o.Variables = append(o.Variables, types.InstanceVar{Name: m.Name.Text, Type: value.shown})
	o.Members = append(o.Members, &typed.VariableDef{Name: m.Name.Text, Init: value.Expr, Span: m.Span})
}

func (c *checker) method(o *objectBody, m *syntax.MemberMethod) {
	if m.Override || m.Private || m.Virtual || m.Type != nil {
		panic(outside(m, "kind of method"))
	}
	if o.methods[m.Name.Text] != nil {
		panic(source.Errorf(m.Name.Span, "The method %s is defined twice.", m.Name.Text))
	}
	body := c.expr(o.env, m.Body)
	o.methods[m.Name.Text] = body.variable
	o.Members = append(o.Members, &typed.MethodDef{Name: m.Name.Text, Body: body.Expr, Span: m.Span})
}
