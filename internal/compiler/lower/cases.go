package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// matchExpr lowers match ... with. A tuple that is written as the subject is not
// built, and is evaluated from left to right unless exceptions are caught.
func (l *lowerer) matchExpr(e *typed.Expr, m *typed.Match) ir.Expr {
	parts := []*typed.Expr{m.Subject}
	tuple, isTuple := m.Subject.Desc.(*typed.Tuple)
	if isTuple {
		parts = tuple.Elems
	}
	values := l.exprs(parts)
	cases := func(atoms []ir.Expr) ir.Expr {
		subject := atomColumn(atoms[0])
		if isTuple {
			subject = tupleColumn(atoms)
		}
		return l.cases(subject, m.Cases, m.Exhaustive, e.Span)
	}
	if len(m.Handlers) == 0 {
		var c chain
		return c.end(cases(each(values, c.atom)))
	}
	params, atoms := freshVars(len(values))
	computed, exception := &ir.Label{Params: params}, &ir.Var{}
	try := &ir.Try{Body: &ir.Exit{Label: computed, Args: values}, Var: exception, Handler: l.handlers(exception, m.Handlers)}
	return &ir.Catch{Label: computed, Body: try, Handler: cases(atoms)}
}

func (l *lowerer) cases(subject *column, cases []*typed.Case, exhaustive bool, span source.Span) (lowered ir.Expr) {
	l.match(&lowered, subject, each(cases, l.clause), matchFailure(exhaustive && len(cases) > 0, span))
	return lowered
}

func (l *lowerer) handlers(exception *ir.Var, cases []*typed.Case) (lowered ir.Expr) {
	for _, c := range cases {
		switch d := c.Pattern.Desc.(type) {
		case *typed.VarPattern:
			l.caught[d.Ident] = true
		case *typed.AliasPattern:
			l.caught[d.Ident] = true
		}
	}
	l.match(&lowered, atomColumn(exception), each(cases, l.clause), raiseAgain(exception))
	return lowered
}

// matchFailure returns what a match does if no case applies, or nil if one must.
func matchFailure(exhaustive bool, span source.Span) ir.Expr {
	if exhaustive {
		return nil
	}
	return raiseAt(code.MatchFailure, span)
}

// A clause is a case whose body is lowered, if it can be reached, once its
// variables are bound.
type clause struct {
	pattern *typed.Pattern
	guard   *typed.Expr
	body    func(hole *ir.Expr)
}

func (l *lowerer) clause(c *typed.Case) clause {
	return clause{c.Pattern, c.Guard, func(hole *ir.Expr) { *hole = l.statement(c.Body) }}
}

// match fills hole with the matching of subject. Clauses are taken in groups: when
// a guard fails, no later clause of its group can match, so the next group is tried.
func (l *lowerer) match(hole *ir.Expr, subject *column, clauses []clause, failure ir.Expr) {
	for len(clauses) > 0 && hole != nil {
		size := groupSize(clauses)
		next := &join{}
		l.matchGroup(hole, subject, clauses[:size], next, size == len(clauses) && failure == nil)
		hole, clauses = next.place(hole), clauses[size:]
	}
	if hole != nil {
		// Only a guard that changed the subject gets here in an exhaustive match.
		if *hole = failure; failure == nil {
			*hole = raiseAt(code.MatchFailure, source.Span{})
		}
	}
}

func groupSize(clauses []clause) int {
	const maxGuards = 32
	var guarded []*typed.Pattern
	for i, c := range clauses {
		if len(guarded) == maxGuards || slices.ContainsFunc(guarded, func(p *typed.Pattern) bool { return !disjoint(p, c.pattern) }) {
			return i
		}
		if c.guard != nil {
			guarded = append(guarded, c.pattern)
		}
	}
	return len(clauses)
}

func (l *lowerer) matchGroup(hole *ir.Expr, subject *column, clauses []clause, next *join, exhaustive bool) {
	m := &matcher{lowerer: l, budget: baseBudget}
	rows := each(clauses, func(c clause) row {
		c.pattern.Walk(func(*typed.Pattern) { m.budget += budgetPerPattern })
		r := row{action: &action{names: variablesOf(c.pattern)}}
		r.patterns = []*typed.Pattern{r.strip(c.pattern, subject)}
		return r
	})
	fail := next
	if exhaustive {
		fail = nil
	}
	m.compile(hole, matrix{[]*column{subject}, rows}, fail)
	for i, c := range clauses {
		body := rows[i].action.place(hole, each(rows[i].action.names, l.declare)...)
		if body == nil {
			continue
		}
		if c.guard != nil {
			test := &ir.If{Condition: l.expr(c.guard)}
			*body, body = test, &test.Then
			next.enter(&test.Else)
		}
		c.body(body)
	}
}
