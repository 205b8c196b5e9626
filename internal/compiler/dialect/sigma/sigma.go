// Package sigma is the front end of the ς-calculus, after the slides "Les langages à
// objets": untyped, or typed at first order if its binders have types.
//
// A method is a function of self, and an update copies the object under a derived
// table. Fields and definitions are suspended and remember their value, which cannot be
// observed since terms are pure. A boolean is the string that names it, so that a
// program can tell it from an integer. Untyped code checks each operand.
package sigma

import (
	"cmp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

const (
	// The labels of a function.
	argLabel, valLabel = "arg", "val"
	// printLabel gives what an object prints as. No source can name it.
	printLabel = "<labels>"
)

type translator struct {
	*dialect.Builder
	typed bool
	// names holds, for each name in scope, a maker of its value.
	names dialect.Names[func() ir.Expr]
	title string // of the enclosing definition
}

// Translate adds the program in b's file to its unit, and returns its types.
func Translate(b *dialect.Builder) (signature string, err error) {
	defer source.Recover(&err)
	phrases, typed, signature := parseAndCheck(b.Unit.File)
	t := &translator{Builder: b, typed: typed, names: dialect.Names[func() ir.Expr]{}}
	for _, p := range phrases {
		if suspension := t.phrase(p); suspension != nil {
			t.names[p.name.Text] = func() ir.Expr { return t.force(suspension) }
		}
	}
	return signature, nil
}

// parseAndCheck returns the phrases of a file and, if it is typed, their types.
func parseAndCheck(file *source.File) (phrases []phrase, typed bool, signature string) {
	ks := newKinds()
	phrases, binders := parse(file, ks, dialect.Names[*kind]{})
	if !binders.areTyped("the file") {
		return phrases, false, ""
	}
	return phrases, true, check(phrases, ks)
}

// phrase adds a phrase to the unit. For a definition, it returns what holds the suspended value.
func (t *translator) phrase(p phrase) ir.Expr {
	t.title = p.name.Text
	if t.title == "" {
		t.Add("", p.term.span, t.print(t.statement(p.term)))
		return nil
	}
	return t.Define(t.title, source.Span{}, t.suspend(p.term, t.title))
}

func (t *translator) print(value ir.Expr) ir.Expr {
	return ir.Call(t.Library("Stdlib", "print_endline"), ir.Share(value, func(v ir.Expr) ir.Expr {
		return &ir.If{
			Condition: ir.Do(code.IsInt, v),
			Then:      ir.Call(t.Library("Stdlib", "string_of_int"), v),
			Else:      &ir.If{Condition: isBoolean(v), Then: v, Else: dialect.Send(printLabel, v)},
		}
	}))
}

func isBoolean(v ir.Expr) ir.Expr {
	isString := ir.Test(code.IntOperands, code.Equal, ir.Do(code.TagOf, v), ir.Int(code.TagString))
	return &ir.If{Condition: ir.Do(code.IsInt, v), Then: ir.False, Else: isString}
}

// suspend returns what force turns into the value of a term. A literal is itself.
func (t *translator) suspend(body *term, name string) ir.Expr {
	if body.form == leaf && body.token.Kind != dialect.Name {
		return t.term(body)
	}
	return ir.Allocate(code.TagLazy, &ir.Lambda{Name: name, Span: body.span, Params: []*ir.Var{{}}, Body: t.statement(body)})
}

func (t *translator) force(suspension ir.Expr) ir.Expr {
	return ir.Call(t.Library("Omlvm_lazy", "force"), suspension)
}

// require checks in untyped code what the types would have ruled out.
func (t *translator) require(condition ir.Expr, span source.Span, complaint string, body ir.Expr) ir.Expr {
	if t.typed {
		return body
	}
	return dialect.Require(condition, span, complaint, body)
}

// withLabel gives use an object that has a label.
func (t *translator) withLabel(object ir.Expr, label string, span source.Span, use func(ir.Expr) ir.Expr) ir.Expr {
	return ir.Share(object, func(o ir.Expr) ir.Expr {
		has := &ir.Labelled{Op: code.HasMethod, Label: label, Args: []ir.Expr{o}}
		return t.require(has, span, "this has no label "+label, use(o))
	})
}

func (t *translator) statement(e *term) ir.Expr { return ir.Statement(e.span, t.term(e)) }

func (t *translator) term(e *term) ir.Expr {
	t.Spend(e.span, 2)
	var lowered ir.Expr
	switch e.form {
	case leaf:
		return t.leaf(e.token)
	case object:
		lowered = t.object(e.methods)
	case function:
		lowered = t.function(e.methods[0])
	case invocation:
		lowered = t.invoke(t.term(e.parts[0]), e.token.Text, e.token.Span)
	case update:
		lowered = t.update(t.term(e.parts[0]), e.methods[0])
	case application:
		argument := method{label: token{Text: argLabel, Span: e.span}, body: e.parts[1]}
		lowered = t.invoke(t.update(t.term(e.parts[0]), argument), valLabel, e.span)
	case conditional:
		lowered = ir.Share(t.term(e.parts[0]), func(v ir.Expr) ir.Expr {
			isTrue := ir.Test(code.StringOperands, code.Equal, v, ir.String("true"))
			choice := &ir.If{Condition: isTrue, Then: t.statement(e.parts[1]), Else: t.statement(e.parts[2])}
			return t.require(isBoolean(v), e.parts[0].span, "this condition is not a boolean", choice)
		})
	case operation:
		lowered = t.operation(e)
	}
	return ir.Locate(e.span, lowered)
}

func (t *translator) leaf(word token) ir.Expr {
	switch word.Kind {
	case dialect.Number:
		return ir.Int(word.Value)
	case dialect.Name:
		return t.names.Find(word, "name")()
	}
	return ir.String(word.Kind)
}

func (t *translator) operation(e *term) ir.Expr {
	return dialect.LeftToRight(func(atoms ...ir.Expr) ir.Expr {
		operator := e.token.Kind
		result := ir.Expr(&ir.If{
			Condition: ir.Test(code.IntOperands, dialect.Condition(operator), atoms[0], atoms[1]),
			Then:      ir.String("true"), Else: ir.String("false"),
		})
		if op, ok := dialect.Arithmetic(operator); ok {
			result = ir.Do(op, atoms...)
		}
		integers := &ir.If{Condition: ir.Do(code.IsInt, atoms[0]), Then: ir.Do(code.IsInt, atoms[1]), Else: ir.False}
		return t.require(integers, e.token.Span, "an operand of "+operator+" is not an integer", result)
	}, t.term(e.parts[0]), t.term(e.parts[1]))
}

func (t *translator) invoke(object ir.Expr, label string, span source.Span) ir.Expr {
	return t.withLabel(object, label, span, func(o ir.Expr) ir.Expr { return dialect.Send(label, o) })
}

func (t *translator) update(object ir.Expr, m method) ir.Expr {
	return t.withLabel(object, m.label.Text, m.label.Span, func(o ir.Expr) ir.Expr {
		replace := func(closure *ir.Lambda) ir.Expr {
			return &ir.Labelled{Op: code.UpdateMethod, Label: m.label.Text, Args: []ir.Expr{o, closure}}
		}
		if !m.isField() {
			return replace(t.method(m))
		}
		return ir.Share(t.suspend(m.body, t.methodName(m.label.Text)), func(field ir.Expr) ir.Expr {
			return replace(t.glue(m.label.Text, &ir.Var{}, t.force(field)))
		})
	})
}

func (t *translator) methodName(label string) string {
	return cmp.Or(t.title, "(object)") + "#" + label
}

// glue makes a method that is not in the source.
func (t *translator) glue(label string, self *ir.Var, body ir.Expr) *ir.Lambda {
	return &ir.Lambda{Name: t.methodName(label), Params: []*ir.Var{self}, Body: body, Hidden: true}
}

func (t *translator) method(m method) *ir.Lambda {
	self := &ir.Var{Name: m.binder.Text, Binder: m.binder.Span, Self: true}
	defer t.names.Bind(self.Name, func() ir.Expr { return self })()
	return &ir.Lambda{Name: t.methodName(m.label.Text), Span: m.binder.Span, Params: []*ir.Var{self}, Body: t.statement(m.body)}
}

func (t *translator) object(methods []method) ir.Expr {
	o := &ir.Object{Class: &ir.Class{}}
	for _, m := range methods {
		name := m.label.Text
		if !m.isField() {
			addMethod(o, name, t.method(m))
			continue
		}
		self := &ir.Var{}
		addMethod(o, name, t.glue(name, self, t.force(&ir.Op{Op: code.Variable, A: int32(len(o.Values)), Args: []ir.Expr{self}})))
		o.Class.Variables = append(o.Class.Variables, code.ClassVariable{Name: name})
		o.Values = append(o.Values, t.suspend(m.body, t.methodName(name)))
	}
	return t.finish(o)
}

// function is the object [arg = ς(x) x.arg, val = ς(x) body], with x.arg for the parameter.
func (t *translator) function(m method) ir.Expr {
	o, undefined, self := &ir.Object{Class: &ir.Class{}}, &ir.Var{}, &ir.Var{Self: true}
	defer t.names.Bind(m.binder.Text, func() ir.Expr { return dialect.Send(argLabel, self) })()
	addMethod(o, argLabel, t.glue(argLabel, undefined, dialect.Send(argLabel, undefined)))
	addMethod(o, valLabel, &ir.Lambda{Name: t.methodName(valLabel), Span: m.binder.Span, Params: []*ir.Var{self}, Body: t.statement(m.body)})
	return t.finish(o)
}

func addMethod(o *ir.Object, label string, body *ir.Lambda) {
	o.Class.Methods = append(o.Class.Methods, ir.Method{Name: label, Public: true, Body: body})
}

func (t *translator) finish(o *ir.Object) ir.Expr {
	var labels []string
	for _, m := range o.Class.Methods {
		labels = append(labels, m.Name)
	}
	slices.Sort(labels)
	addMethod(o, printLabel, t.glue(printLabel, &ir.Var{}, ir.String("["+strings.Join(labels, ", ")+"]")))
	o.Class.Name, o.Class.Symbol = t.title, t.Symbol("object")
	return o
}
