package letrec

import (
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file gives the modes at which the core forms use their parts. In each rule, m is
// the mode of the whole expression.

// path records the use of a name. To take M.x reads the module M.
func (u uses) path(p *types.Path, m mode) {
	if p.Ident == nil {
		m = m.around(read)
	}
	u.ident(p.Head(), m)
}

func (u uses) ident(id *types.Ident, m mode) { u.modes[id] = max(u.modes[id], m) }

func (u uses) all(m mode, xs ...*typed.Expr) {
	for _, x := range xs {
		u.expr(x, m)
	}
}

// expr records the uses in x, which may be nil, when x itself is used at the mode m.
func (u uses) expr(x *typed.Expr, m mode) {
	if x == nil {
		return
	}
	// Each of these visits the forms of one family, and ignores the others.
	spendOn(x)
	u.data(x, m)
	u.control(x, m)
	u.scope(x, m)
	u.object(x, m)
}

// data covers the forms that build and read values.
func (u uses) data(x *typed.Expr, m mode) {
	stored, inspected := m.around(guarded), m.around(read)
	if unboxed(x) != nil {
		stored = m // the operand is the value itself
	}
	switch d := x.Desc.(type) {
	case *typed.Var:
		u.path(d.Path, m)
	case *typed.Tuple:
		u.all(stored, d.Elems...)
	case *typed.List:
		u.all(stored, d.Elems...)
	case *typed.Variant:
		u.expr(d.Arg, stored)
	case *typed.Construct:
		u.extension(d.Constructor, inspected)
		u.all(stored, d.Args...)
	case *typed.ExtensionSlot:
		u.extension(d.Constructor, inspected)
	case *typed.Array:
		if len(d.Elems) > 0 && floatness(d.Elems[0]) != neverFloat {
			stored = inspected // a float is taken out of its box
		}
		u.all(stored, d.Elems...)
	case *typed.Record:
		if d.Fields[0].Field.Layout == types.FloatRecord {
			stored = inspected
		}
		u.expr(d.From, inspected)
		for _, f := range d.Fields {
			u.expr(f.Value, stored)
		}
	case *typed.GetField:
		u.expr(d.Record, inspected)
	case *typed.SetField:
		u.all(inspected, d.Record, d.Value)
	case *typed.Lazy:
		if !isForcedAtOnce(d.Body) {
			m = m.around(delayed)
		}
		u.expr(d.Body, m)
	}
}

// extension records the use of an exception or an extension, whose constructor is a value at run time.
func (u uses) extension(k *types.Constructor, m mode) {
	if k.Path != nil {
		u.path(k.Path, m)
	}
}

// isForcedAtOnce reports whether lazy x may be represented by the value of x itself.
func isForcedAtOnce(x *typed.Expr) bool {
	switch x.Desc.(type) {
	case *typed.Var, *typed.Constant, *typed.Function:
		return true
	}
	return false
}

func (u uses) effectCases(cases []*typed.EffectCase, m mode) {
	for _, k := range cases {
		u.cases([]*typed.Case{&k.Case}, m)
	}
}

// control covers functions, calls and the forms that choose what to evaluate.
func (u uses) control(x *typed.Expr, m mode) {
	dropped, inspected := m.around(guarded), m.around(read)
	switch d := x.Desc.(type) {
	case *typed.Function:
		u.expr(d.Default, m.around(delayed))
		u.cases(d.Cases, m.around(delayed))
	case *typed.Apply:
		u.call(d, m)
	case *typed.Match:
		u.cases(d.Handlers, m)
		u.effectCases(d.Effects, m)
		subject := u.cases(d.Cases, m)
		u.expr(d.Subject, subject)
	case *typed.Try:
		u.expr(d.Body, m)
		u.cases(d.Handlers, m)
		u.effectCases(d.Effects, m)
	case *typed.If:
		u.expr(d.Cond, inspected)
		u.all(m, d.Then, d.Else)
	case *typed.Sequence:
		last := len(d.Exprs) - 1
		u.all(dropped, d.Exprs[:last]...)
		u.expr(d.Exprs[last], m)
	case *typed.While:
		u.expr(d.Cond, inspected)
		u.expr(d.Body, dropped)
	case *typed.For:
		u.all(inspected, d.From, d.Limit)
		u.expr(d.Body, dropped)
	case *typed.Assert:
		u.expr(d.Cond, inspected)
	}
}

// call visits an application. The function may read the arguments that it is
// passed at once, unless it is known to wait for more. The rest are only stored.
func (u uses) call(call *typed.Apply, m mode) {
	stored, inspected := m.around(guarded), m.around(read)
	passed := argumentsPassed(call)
	isPartial := passed < len(call.Args)
	if makesReference(call) || isPartial && passed < u.arities.of(call.Func) {
		inspected = stored
	}
	u.expr(call.Func, inspected)
	u.arguments(call.Args[:passed], inspected)
	u.arguments(call.Args[passed:], stored)
}

func (u uses) arguments(args []typed.Argument, m mode) {
	for _, arg := range args {
		u.expr(arg.Value, m)
	}
}

// cases returns the mode at which the cases use their subject.
func (u uses) cases(cases []*typed.Case, m mode) (subject mode) {
	for _, k := range cases {
		u.expr(k.Guard, m.around(read))
		u.expr(k.Body, m)
		subject = max(subject, u.pattern(k.Pattern, m))
	}
	return subject
}

// pattern returns the mode at which p uses its subject, once its scope has been visited.
func (u uses) pattern(p *typed.Pattern, m mode) mode {
	subject := m.around(guarded)
	p.Walk(func(p *typed.Pattern) {
		switch d := p.Desc.(type) {
		case *typed.AnyPattern, *typed.OrPattern:
		case *typed.VarPattern:
			subject = max(subject, u.modes[d.Ident])
		case *typed.AliasPattern:
			subject = max(subject, u.modes[d.Ident])
		case *typed.ConstructPattern:
			u.extension(d.Constructor, m.around(read))
			subject = max(subject, m.around(read))
		default:
			subject = max(subject, m.around(read))
		}
	})
	return subject
}

// bindings visits a let whose scope has been visited. In a let rec, visiting
// one binding can strengthen the use of another.
func (u uses) bindings(bindings []*typed.Binding, m mode) {
	visited := make([]mode, len(bindings))
	for changed := true; changed; {
		changed = false
		for i, b := range bindings {
			spendOn(b.Expr)
			use := u.pattern(b.Pattern, m)
			if use > visited[i] {
				visited[i] = use
				changed = true
				u.expr(b.Expr, use)
			}
		}
	}
}
