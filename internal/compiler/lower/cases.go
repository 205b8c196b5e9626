package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// This file lowers the constructs that match, and deals with guards and bodies. The
// tests themselves come from match.go, or from ordered.go where their order matters.
//
// A decision tree has no way back once it reaches a case, so a guard that fails needs
// one. The clauses are cut into groups such that a value whose guard fails can match no
// later clause of the same group. Each group is one tree, and a failed guard goes to the next:
//
//	| A n when p n -> ...   first group
//	| B n when q n -> ...   first group, since no B is an A
//	| A 0 -> ...            second group
//	| _ -> ...              second group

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
		atoms := each(values, c.atom)
		return c.end(cases(atoms))
	}
	// The handlers cover the subject but not the cases, so its value leaves the Try by an exit.
	params, atoms := freshVars(len(values))
	computed := &ir.Label{Params: params}
	exception := &ir.Var{}
	try := &ir.Try{
		Body:    &ir.Exit{Label: computed, Args: values},
		Var:     exception,
		Handler: l.handlers(exception, m.Handlers),
	}
	return &ir.Catch{Label: computed, Body: try, Handler: cases(atoms)}
}

// cases matches subject, and raises Match_failure at span if no case applies.
func (l *lowerer) cases(subject *column, cases []*typed.Case, exhaustive bool, span source.Span) (lowered ir.Expr) {
	l.match(&lowered, subject, each(cases, l.clause), l.raiseAt(code.MatchFailure, span), exhaustive && len(cases) > 0)
	return lowered
}

// handlers matches an exception, and raises it again if no case applies.
func (l *lowerer) handlers(exception *ir.Var, cases []*typed.Case) (lowered ir.Expr) {
	if len(cases) == 0 {
		return raiseAgain(exception)
	}
	for _, c := range cases {
		switch d := c.Pattern.Desc.(type) {
		case *typed.VarPattern:
			l.caught[d.Ident] = true
		case *typed.AliasPattern:
			l.caught[d.Ident] = true
		}
	}
	l.match(&lowered, atomColumn(exception), each(cases, l.clause), raiseAgain(exception), false)
	return lowered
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

// match fills hole with the matching of subject, which ends at failure if no clause applies.
func (l *lowerer) match(hole *ir.Expr, subject *column, clauses []clause, failure ir.Expr, exhaustive bool) {
	l.noteOpenings(subject, clauses)
	if orderIsObservable(clauses) {
		l.matchInOrder(hole, subject, clauses, failure)
		return
	}
	for len(clauses) > 0 && hole != nil {
		size := l.groupSize(clauses)
		next := &join{}
		l.matchGroup(hole, subject, clauses[:size], next, exhaustive && size == len(clauses))
		hole = next.place(hole)
		clauses = clauses[size:]
	}
	if hole != nil {
		*hole = failure
	}
}

// groupSize returns how many clauses, from the first, make a group.
func (l *lowerer) groupSize(clauses []clause) int {
	const maxGuards = 32 // keeps the cost linear
	var guarded []*typed.Pattern
	for i, c := range clauses {
		overlaps := func(earlier *typed.Pattern) bool { return !l.disjoint(earlier, c.pattern) }
		if len(guarded) == maxGuards || slices.ContainsFunc(guarded, overlaps) {
			return i
		}
		if c.guard != nil {
			guarded = append(guarded, c.pattern)
		}
	}
	return len(clauses)
}

// matchGroup compiles one group. A failed guard goes to next, and so does a value that
// no pattern matches, unless exhaustive says that there is none.
func (l *lowerer) matchGroup(hole *ir.Expr, subject *column, clauses []clause, next *join, exhaustive bool) {
	m := &matcher{lowerer: l, budget: baseBudget}
	for _, c := range clauses {
		c.pattern.Walk(func(*typed.Pattern) {
			l.spend(1)
			m.budget += budgetPerPattern
		})
	}
	fail := next
	if exhaustive {
		fail = nil
	}
	x := firstMatrix(subject, clauses)
	m.compile(hole, x, fail)
	for _, r := range x.rows {
		guardFailed := l.placeClause(hole, r.action)
		if guardFailed != nil {
			next.enter(guardFailed)
		}
	}
}

// firstMatrix returns the matrix of one column that has a row for each clause.
func firstMatrix(subject *column, clauses []clause) matrix {
	rows := each(clauses, func(c clause) row {
		r := row{action: &action{names: variablesOf(c.pattern), clause: &c}}
		r.patterns = []*typed.Pattern{r.strip(c.pattern, subject)}
		return r
	})
	return matrix{[]*column{subject}, rows}
}

// placeClause lowers the guard and the body of an action, once every row that leads
// to it has been compiled within root. It returns the hole for what follows a guard
// that fails, or nil if there is no guard or no way to reach it.
func (l *lowerer) placeClause(root *ir.Expr, a *action) (guardFailed *ir.Expr) {
	l.spend(1)
	hole := a.place(root, each(a.names, l.declare)...)
	if hole == nil {
		return nil
	}
	if a.clause.guard == nil {
		a.clause.body(hole)
		return nil
	}
	test := &ir.If{Condition: l.expr(a.clause.guard)}
	*hole = test
	a.clause.body(&test.Then)
	return &test.Else
}
