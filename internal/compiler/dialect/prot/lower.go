package prot

import (
	"cmp"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file lowers the expressions that ML has too.

type lowerer struct {
	*dialect.Builder
	env     *types.Env
	updated labelSet // as in checker
	values  map[*binder]value
	frames  map[*method]*frame
	place
}

// A place is where in the program an expression is.
type place struct {
	title    string // the nearest name that let gives, which names prototypes and classes
	function string // the name of the enclosing named function or method
	frame    *frame // of the innermost method of a prototype or a class, or nil
	// inClosure tells that a function lies between that method and the expression.
	inClosure bool
}

// A value is what a variable stands for.
type value struct {
	atom  ir.Expr
	arity int // of a function, if it is known
}

func newLowerer(b *dialect.Builder, env *types.Env, updated labelSet) *lowerer {
	b.Inferred = &dialect.Inferred{Methods: map[string]dialect.MethodNotes{}}
	return &lowerer{Builder: b, env: env, updated: updated, values: map[*binder]value{}, frames: map[*method]*frame{}}
}

// keepPlace returns what restores the present place.
func (l *lowerer) keepPlace() (restore func()) {
	outer := l.place
	return func() { l.place = outer }
}

func arityOf(e expr) int {
	if f, isFunction := e.(*function); isFunction {
		return len(f.params)
	}
	return 0
}

func (l *lowerer) definition(b *binding) {
	if !b.isNamed() {
		l.Add("", b.at, l.bound(b))
		return
	}
	symbol := l.Symbol(b.name.Text)
	arity := arityOf(b.value)
	l.values[b.binder] = value{atom: ir.Global{Symbol: symbol}}
	if arity > 0 {
		l.values[b.binder] = value{ir.Known{Symbol: symbol, Arity: arity}, arity}
	}
	l.Add(symbol, b.at, l.bound(b))
	note := noteOf(l.env, b.kind)
	l.Note(dialect.GlobalPlace(symbol), note)
	l.Inferred.Definitions = append(l.Inferred.Definitions, dialect.Definition{Name: b.name.Text, IsFunction: arity > 0, Note: note})
}

// bound lowers the right side of a binding.
func (l *lowerer) bound(b *binding) ir.Expr {
	defer l.keepPlace()()
	if b.isNamed() {
		l.title = b.name.Text
	}
	f, isFunction := b.value.(*function)
	if !isFunction || !b.isNamed() && !b.recursive {
		return l.statement(b.value)
	}
	l.function = b.name.Text
	return l.lambda(l.function, f)
}

// declare makes the variable of a binder.
func (l *lowerer) declare(b *binder, arity int) *ir.Var {
	v := &ir.Var{}
	if b.isNamed() {
		v.Name = b.name.Text
		v.Binder = b.name.Span
		l.noteVariable(b)
	}
	l.values[b] = value{v, arity}
	return v
}

// noteVariable tells the debugger the type of a variable. The methods of a class share the
// binder of their receiver, and give it one type.
func (l *lowerer) noteVariable(b *binder) {
	k := b.kind
	if self, isSelf := k.(complete); isSelf {
		k = complete{template: self.template}
	}
	l.NoteVariable(b.name.Span, noteOf(l.env, k))
}

// statement lowers e as a place where the debugger stops, unless its parts are.
func (l *lowerer) statement(e expr) ir.Expr {
	switch e.(type) {
	case *local, *sequence:
		return l.expr(e)
	}
	return ir.Statement(e.span(), l.expr(e))
}

func (l *lowerer) expr(e expr) ir.Expr {
	l.Spend(e.span(), 1)
	switch e := e.(type) {
	case *literal:
		constant, _ := dialect.Literal(e.word)
		return constant
	case *variable:
		return cmp.Or(e.binder.predefined, l.values[e.binder].atom)
	case *local:
		return l.local(e)
	case *function:
		return l.lambda(l.innerName("fun"), e)
	case *sequence:
		steps := make([]ir.Expr, len(e.steps))
		for i, step := range e.steps {
			steps[i] = l.statement(step)
		}
		return ir.Sequence(steps...)
	case *coercion:
		return l.expr(e.value)
	}
	return ir.Locate(e.span(), l.computation(e))
}

// computation lowers an expression that has instructions of its own.
func (l *lowerer) computation(e expr) ir.Expr {
	switch e := e.(type) {
	case *conditional:
		return &ir.If{Condition: l.expr(e.condition), Then: l.statement(e.then), Else: l.statement(e.otherwise)}
	case *operation:
		return l.Operation(e.operator, dialect.Compared(baseName(l.env.Expand(e.operands))), l.expr(e.left), l.expr(e.right))
	case *application:
		return l.application(e)
	case *publicSend, *internalSend:
		return l.startCall(e).finish()
	case *update:
		if e.layer != nil {
			return l.prototype(e.layer)
		}
		return l.update(e)
	case *composition:
		return l.prototype(e.layer)
	}
	return l.creation(e.(*creation))
}

func (l *lowerer) local(e *local) ir.Expr {
	b := e.binding
	v := l.declare(b.binder, arityOf(b.value))
	bound := l.bound(b)
	body := l.statement(e.body)
	if b.recursive {
		return &ir.LetRec{Vars: []*ir.Var{v}, Functions: []*ir.Lambda{bound.(*ir.Lambda)}, Body: body}
	}
	return &ir.Let{Var: v, Value: bound, Body: body}
}

// innerName names a function that has no name of its own, as in counter#tick.(fun).
func (l *lowerer) innerName(role string) string {
	return cmp.Or(l.function, l.title, l.Unit.Name) + ".(" + role + ")"
}

func (l *lowerer) lambda(name string, f *function) *ir.Lambda {
	defer l.keepPlace()()
	l.inClosure = true
	return l.code(name, f)
}

// code lowers a function, and leaves the place as it finds it.
func (l *lowerer) code(name string, f *function) *ir.Lambda {
	lambda := &ir.Lambda{Name: name, Span: f.at}
	for _, param := range f.params {
		lambda.Params = append(lambda.Params, l.declare(param, 0))
	}
	lambda.Body = l.statement(f.body)
	l.NoteResult(lambda, noteOf(l.env, f.result))
	return lambda
}

// glue makes a function that is not in the source.
func glue(name string, body ir.Expr, params ...*ir.Var) *ir.Lambda {
	return &ir.Lambda{Name: name, Params: params, Body: body, Hidden: true}
}
