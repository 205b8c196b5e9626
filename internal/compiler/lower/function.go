package lower

import (
	"cmp"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// In the typed tree every function has one parameter. Here "fun x -> fun y -> e" becomes
// one function of two, which a call with both arguments enters without making a closure.
// That puts off the matching of x until y arrives. It is done only where OCaml does the
// same, or where no program can tell: not for "fun { contents } -> fun y -> e", which
// must read the field at once.
//
// The editions differ here. In 5.3 the parameters that are written together, as in "fun p q",
// always wait for one another, and no others do. In 4.13 it depends on the patterns alone.

// curried lists e and the functions directly nested in it that become one function
// with it. The list is empty if e is no function.
func curried(e *typed.Expr) []*typed.Expr {
	var nested []*typed.Expr
	timeless := true // of all the parameters so far
	for {
		f, ok := e.Desc.(*typed.Function)
		if !ok {
			return nested
		}
		nested = append(nested, e)
		p, plain := plainParameter(e)
		timeless = timeless && plain && p.isTimeless()
		is53 := e.Env.Ctx().Edition == source.OCaml53
		switch {
		case plain && is53 && f.Continues:
			e = pastUnpackings(f.Cases[0].Body, func(*typed.ModuleBinding) {})
		case is53 && timeless, plain && !is53 && p.canWait():
			e = f.Cases[0].Body
		default:
			return nested
		}
	}
}

// pastUnpackings calls bind on the modules that a pattern (module M) has put before e's
// next parameter, and returns the function of that parameter.
func pastUnpackings(e *typed.Expr, bind func(*typed.ModuleBinding)) *typed.Expr {
	for {
		unpacking, ok := e.Desc.(*typed.LetModule)
		if !ok {
			return e
		}
		bind(unpacking.Binding)
		e = unpacking.Body
	}
}

// A parameter is that of a function with one case, or of a class.
type parameter struct {
	pattern      *typed.Pattern
	defaultValue *typed.Expr
	exhaustive   bool
	span         source.Span
}

// plainParameter returns the parameter of a function that has one case and no guard.
func plainParameter(e *typed.Expr) (parameter, bool) {
	f := e.Desc.(*typed.Function)
	if len(f.Cases) != 1 || f.Cases[0].Guard != nil {
		return parameter{}, false
	}
	return parameter{f.Cases[0].Pattern, f.Default, f.Exhaustive, failurePlace(e)}, true
}

// failurePlace returns the place that the function e names in Match_failure.
func failurePlace(e *typed.Expr) source.Span { return cmp.Or(e.Desc.(*typed.Function).Failure, e.Span) }

// canWait reports whether, in 4.13, a function's parameter is matched only when the function
// nested in it has its argument too. OCaml delays a default in that way unless its
// pattern names a constructor, whose GADT equations the rest may rely on.
func (p parameter) canWait() bool {
	if p.defaultValue != nil {
		return !containsPattern(p.pattern, isConstructorPattern)
	}
	return p.exhaustive && isInert(p.pattern)
}

// isTimeless reports whether no program can tell when the parameter is matched.
func (p parameter) isTimeless() bool {
	if p.defaultValue != nil && !isNameOrLiteral(p.defaultValue) {
		return false
	}
	return p.exhaustive && isInert(p.pattern)
}

// isNameOrLiteral reports whether e is a value already, with nothing to compute.
func isNameOrLiteral(e *typed.Expr) bool {
	switch d := e.Desc.(type) {
	case *typed.Constant, *typed.Function, *typed.Var:
		return true
	case *typed.Construct:
		return len(d.Args) == 0
	}
	return false
}

// function lowers a function under the current name. A method's e may be any
// expression, and leading is then its self.
func (l *lowerer) function(e *typed.Expr, leading ...*ir.Var) *ir.Lambda {
	var c chain
	lambda := &ir.Lambda{Name: l.functionName(), Span: e.Span, Params: leading}
	// The automaton of a lexer or a grammar means nothing to the user.
	lambda.Hidden = e.Span.IsGenerated() && strings.HasPrefix(lambda.Name, "__omlvm_") || l.isPlumbing()
	l.record(e.Span, e.Env, e.Type)
	l.noteFunction(lambda, e, leading != nil)
	for _, nested := range curried(e) {
		pastUnpackings(e, func(b *typed.ModuleBinding) { l.moduleBinding(&c, b) })
		f := nested.Desc.(*typed.Function)
		if f.TailModCons && leading == nil {
			lambda.TailModCons = true
			l.unit.HasTailModCons = true
		}
		p, plain := plainParameter(nested)
		if !plain {
			arg := &ir.Var{}
			lambda.Params = append(lambda.Params, arg)
			cases := l.cases(atomColumn(arg), f.Cases, f.Exhaustive, failurePlace(nested))
			lambda.Body = c.end(l.stop(nested.Span, nested, cases))
			return lambda
		}
		lambda.Params = append(lambda.Params, l.parameter(&c, p))
		e = f.Cases[0].Body
	}
	lambda.Body = c.end(l.statement(e))
	return lambda
}

// parameter returns the variable for an argument, and adds to c the code that
// takes it apart.
func (l *lowerer) parameter(c *chain, p parameter) *ir.Var {
	if name, ok := p.pattern.Desc.(*typed.VarPattern); ok && p.defaultValue == nil {
		return l.declare(name.Ident)
	}
	arg := &ir.Var{}
	value := ir.Expr(arg)
	if p.defaultValue != nil {
		// The argument is an option, and None is the integer 0.
		value = &ir.If{Condition: arg, Then: ir.Field(arg, 0), Else: l.expr(p.defaultValue)}
	}
	l.bindPattern(c, p.pattern, value, p.exhaustive, p.span)
	return arg
}

func (l *lowerer) functionName() string {
	if l.name == "" {
		return "(fun)"
	}
	return l.name
}

// glue makes a function that is not in the source.
func (l *lowerer) glue(body ir.Expr, params ...*ir.Var) *ir.Lambda {
	return &ir.Lambda{Name: l.functionName(), Params: params, Body: body, Hidden: true}
}

// freshVars returns count unnamed variables, also as expressions.
func freshVars(count int) ([]*ir.Var, []ir.Expr) {
	vars := make([]*ir.Var, count)
	exprs := make([]ir.Expr, count)
	for i := range vars {
		vars[i] = &ir.Var{}
		exprs[i] = vars[i]
	}
	return vars, exprs
}
