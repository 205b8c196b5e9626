package views

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// A table is a class at run time, where nothing is hidden.
type table struct {
	name   string
	layout *ir.Class
	labels map[string]int // the indices of its methods
	shape  ir.Expr
	// maker takes a binding, and gives a function that fills in an object from the
	// class's parameters. The constructor takes just those, or unit.
	maker, constructor ir.Expr
}

func (t *translator) newTable(d *classDecl, parent *class) *table {
	t.Spend(d.name.Span, 1)
	name := t.prefix + d.name.Text
	tb := &table{name: name, layout: &ir.Class{Name: name, Symbol: t.Symbol("class")}, labels: map[string]int{}}
	if parent != nil {
		t.build(len(parent.layout.Methods))
		for _, m := range parent.layout.Methods {
			tb.setMethod(m.Name, nil)
		}
		tb.layout.Parents = []code.Parent{{Concrete: dialect.Indices(len(tb.labels))}}
	}
	return tb
}

func (tb *table) setMethod(label string, body *ir.Lambda) {
	if _, ok := tb.labels[label]; !ok {
		tb.labels[label] = len(tb.labels)
		tb.layout.Methods = append(tb.layout.Methods, ir.Method{Name: label, Public: true})
	}
	tb.layout.Methods[tb.labels[label]].Body = body
}

// addStubs makes the name of each new method lead to its label.
func (tb *table) addStubs(added []method) {
	for _, m := range added {
		self := &ir.Var{}
		tb.setMethod(m.label, nil)
		tb.setMethod(m.name, tb.glue(dialect.Send(m.label, self), self))
	}
}

func (tb *table) glue(body ir.Expr, params ...*ir.Var) *ir.Lambda {
	return glue("new "+tb.name, body, params...)
}

// glue makes a function that is not in the source.
func glue(name string, body ir.Expr, params ...*ir.Var) *ir.Lambda {
	return &ir.Lambda{Name: name, Params: params, Body: body, Hidden: true}
}

// define defines the shape, the maker and the constructor of a class.
func (tb *table) define(d *classDecl, parent *class, params []*ir.Var, parentArgs []ir.Expr, defineValue definer) {
	binding, self, fillParent := &ir.Var{}, &ir.Var{}, &ir.Var{}
	fill := &ir.Lambda{
		Name: "new " + tb.name, Span: d.name.Span, Params: append([]*ir.Var{self}, params...),
		Body: ir.Sequence(&ir.Capture{Class: tb.layout, Self: self}, self),
	}
	shape, made := &ir.Shape{Class: tb.layout}, ir.Expr(&ir.Bind{Class: tb.layout, Binding: binding, Function: fill})
	if parent != nil {
		shape.Parents = []ir.Expr{parent.shape}
		fill.Body = ir.Sequence(call(append([]ir.Expr{fillParent, self}, parentArgs...)), fill.Body)
		made = &ir.Let{Var: fillParent, Value: ir.Call(parent.maker, ir.Do(code.ParentBinding, binding)), Body: made}
	}
	tb.shape = defineValue("<shape>", shape)
	tb.maker = defineValue("<maker>", tb.glue(made, binding))

	args, vars := []ir.Expr{ir.Do(code.NewObject)}, make([]*ir.Var, max(len(params), 1))
	for i := range vars {
		if vars[i] = new(ir.Var); i < len(params) {
			args = append(args, vars[i])
		}
	}
	tb.constructor = defineValue(tb.name, ir.Share(ir.Do(code.Table, tb.shape), func(root ir.Expr) ir.Expr {
		return ir.Share(ir.Call(tb.maker, root), func(fill ir.Expr) ir.Expr {
			return &ir.Bind{Class: tb.layout, Binding: root, Function: tb.glue(ir.Call(fill, args...), vars...)}
		})
	}))
}
