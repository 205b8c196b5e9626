// Package vier is the front end of Vier, after Dubochet, "Vier: syntaxe abstraite et
// règles de typage": nominal classes, subtyping and least upper bounds.
//
// It checks and lowers each expression in one step. A field is a slot at the same
// offset in every subclass, a method is a public label, and null is the integer 0.
package vier

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

type translator struct {
	*dialect.Builder
	classes           dialect.Names[*class]
	params            dialect.Names[param]
	intType, nullType *class
	members           int // counted against maxMembers
}

type param struct {
	value *ir.Var
	kind  *class
}

// Translate adds the program in b's file to its unit. A program has no signature.
func Translate(b *dialect.Builder) (signature string, err error) {
	defer source.Recover(&err)
	decls, main := parse(b.Unit.File)
	t := &translator{Builder: b, classes: dialect.Names[*class]{}, intType: &class{name: "Int"}, nullType: &class{name: "Null"}}
	root := t.declare("none", nil)
	for _, d := range decls {
		t.declareClass(d, root)
	}
	for _, d := range decls {
		t.declareMembers(d)
	}
	t.define(root, classDecl{})
	for _, d := range decls {
		t.define(t.classes[d.name.Text], d)
	}
	t.params = dialect.Names[param]{}
	body, _ := t.statement(main)
	t.Add("", main.span, body)
	return "", nil
}

// define checks the members of a class, and defines its shape, its initialiser and
// its constructor.
func (t *translator) define(c *class, d classDecl) {
	t.Spend(d.name.Span, 1+len(c.fields)+len(c.methods))
	layout := c.layout(t.Symbol("class"))
	for name, f := range c.fields {
		t.Note(dialect.FieldPlace(c.name, name), t.noteOf(f.kind))
	}
	this := t.bindThis(c)
	initialisers := []ir.Expr{ir.UnitValue}
	var parents []ir.Expr
	if c.parent != nil {
		initialisers[0], parents = ir.Call(c.parent.initialiser, this), []ir.Expr{c.parent.shape}
	}
	for _, m := range d.members {
		if f := c.fields[m.name.Text]; !m.isMethod {
			initialisers = append(initialisers, f.set(this, t.coerce(m.body, f.kind, t.statement, "The field "+m.name.Text)))
		}
	}
	for _, m := range d.members {
		if m.isMethod {
			layout.Methods[c.methods[m.name.Text].index].Body = t.method(c, m)
		}
	}
	name, object := "new "+c.name, &ir.Var{}
	c.initialiser = t.Define(name, d.name.Span, &ir.Lambda{Name: name, Span: d.name.Span, Params: []*ir.Var{this}, Body: ir.Sequence(initialisers...)})
	c.shape = t.Define("shape", source.Span{}, &ir.Shape{Class: layout, Parents: parents})
	create := &ir.Let{Var: object, Value: ir.Do(code.NewObject), Body: ir.Sequence(
		&ir.Capture{Class: layout, Self: object}, ir.Call(c.initialiser, object), object)}
	t.Add(c.constructor.Symbol, source.Span{}, &ir.Bind{
		Class: layout, Binding: ir.Do(code.Table, c.shape),
		Function: &ir.Lambda{Name: name, Params: []*ir.Var{{}}, Body: create, Hidden: true},
	})
}

// noteOf says that 0 is null in every type but Int.
func (t *translator) noteOf(kind *class) dialect.Note {
	if kind == t.intType {
		return dialect.Note{}
	}
	return dialect.Note{Words: dialect.Words{"null"}}
}

// bindThis starts the scope of a member.
func (t *translator) bindThis(c *class) *ir.Var {
	this := &ir.Var{Name: "this", Self: true}
	t.params = dialect.Names[param]{"this": {this, c}}
	return this
}

func (t *translator) method(c *class, m member) *ir.Lambda {
	declared := c.methods[m.name.Text]
	lambda := &ir.Lambda{Name: c.name + "#" + m.name.Text, Span: m.name.Span, Params: []*ir.Var{t.bindThis(c)}}
	for i, p := range m.params {
		v := &ir.Var{Name: p.name.Text, Binder: p.name.Span}
		t.params[v.Name], lambda.Params = param{v, declared.params[i]}, append(lambda.Params, v)
		t.NoteVariable(v.Binder, t.noteOf(declared.params[i]))
	}
	t.NoteResult(lambda, t.noteOf(declared.result))
	lambda.Body = t.coerce(m.body, declared.result, t.statement, "The result of "+m.name.Text)
	return lambda
}
