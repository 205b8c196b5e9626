package lower

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file lowers a match or a try that has cases for effects. The subject and each kind of
// case become functions, and the library runs the subject on a fiber:
//
//	match e with x -> a | exception X -> b | effect E, k -> c
//
//	Omlvm_effect.handle (fun () -> e)
//	  (fun x -> a)
//	  (function X -> b | other -> reraise other)
//	  (fun effect k -> match effect with E -> c | _ -> Omlvm_effect.pass effect k)

const effectUnit = "Omlvm_effect"

// isPlumbing reports whether the unit is one of those that switch between fibers. Their
// frames mean nothing to the user.
func (l *lowerer) isPlumbing() bool {
	return l.unit.Library && (l.unit.Name == effectUnit || l.unit.Name == "Omlvm_fiber" || l.unit.Name == "Stdlib__Effect")
}

// handleEffects lowers e, which is the match m. A try is a match with no Cases.
func (l *lowerer) handleEffects(e *typed.Expr, m *typed.Match) ir.Expr {
	subject := &ir.Lambda{Name: l.partName("(handled)"), Span: m.Subject.Span, Params: []*ir.Var{{}}, Body: l.statement(m.Subject)}
	l.noteThunk(subject, m.Subject)
	return ir.Call(l.Library(effectUnit, "handle"), subject, l.valueCases(e, m), l.exceptionCases(e, m), l.effectCases(e, m))
}

// partName names a part of a match apart from the function that it is in.
func (l *lowerer) partName(part string) string {
	defer l.enter(part)()
	return l.functionName()
}

func (l *lowerer) valueCases(e *typed.Expr, m *typed.Match) ir.Expr {
	value := &ir.Var{}
	if len(m.Cases) == 0 {
		return l.glue(value, value)
	}
	body := l.cases(atomColumn(value), m.Cases, m.Exhaustive, e.Span)
	return l.casesFunction(e, body, []*ir.Var{value}, m.Subject.Type)
}

func (l *lowerer) exceptionCases(e *typed.Expr, m *typed.Match) ir.Expr {
	exception := &ir.Var{}
	if len(m.Handlers) == 0 {
		return l.glue(raiseAgain(exception), exception)
	}
	return l.casesFunction(e, l.handlers(exception, m.Handlers), []*ir.Var{exception}, l.types.Builtin(types.Exn))
}

func (l *lowerer) effectCases(e *typed.Expr, m *typed.Match) ir.Expr {
	effect, continuation := &ir.Var{}, &ir.Var{}
	clauses := each(m.Effects, func(k *typed.EffectCase) clause {
		body := func(hole *ir.Expr) {
			var c chain
			l.bindPattern(&c, k.Continuation, continuation, true, e.Span)
			*hole = c.end(l.statement(k.Body))
		}
		return clause{k.Pattern, k.Guard, body}
	})
	var body ir.Expr
	l.match(&body, atomColumn(effect), clauses, ir.Call(l.Library(effectUnit, "pass"), effect, continuation), false)
	first := m.Effects[0]
	return l.casesFunction(e, body, []*ir.Var{effect, continuation}, first.Pattern.Type, first.Continuation.Type)
}

// casesFunction makes a function of some of the cases of e. Its parameters have the given types.
func (l *lowerer) casesFunction(e *typed.Expr, body ir.Expr, params []*ir.Var, paramTypes ...*types.Type) *ir.Lambda {
	lambda := &ir.Lambda{Name: l.partName("(handler)"), Span: e.Span, Params: params, Body: ir.Locate(e.Span, body)}
	if l.isNoting() {
		site := &FunctionSite{Env: e.Env, Result: e.Type, HasCases: len(params) == 1}
		site.Params = each(paramTypes, func(t *types.Type) Parameter { return Parameter{Type: t} })
		l.Sites.functions[lambda] = site
	}
	return lambda
}
