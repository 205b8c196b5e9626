package typing

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file and the other hint files add advice to an error in an expression.
//
// A hint must not mislead, so there are two kinds. A fact, such as "the operator
// + is for integers", is stated when the types and the syntax at the error show
// that it applies. A repair, such as "add 1 2" for "add(1, 2)", is offered only
// if the repaired expression has been checked and has the expected type, after
// Lerner, Flower, Grossman and Chambers, "Searching for Type-Error Messages".
//
// Hints are sought only once the program is refused, and change no type. A function
// that returns a hint returns "" if the hint does not apply.

// A frame is an expression that is being checked.
type frame struct {
	env      *types.Env
	expr     syntax.Expr
	expected *types.Type // nil if the type is inferred
	// The rest is set in an application. In x |> f and f @@ x, the function is f.
	function     syntax.Expr
	functionType *types.Type
	args         []syntax.Argument
}

// parameters returns the expanded types of the parameters that the function is known to have.
func (f frame) parameters() (params []*types.Type) {
	eachArrow(f.env, f.functionType, func(a *types.Arrow) bool {
		if !a.Label.Optional {
			params = append(params, f.env.Expand(a.Param))
		}
		return true
	})
	return params
}

// enterExpr makes e the innermost expression being checked, until [Checker.leaveExpr].
func (c *Checker) enterExpr(env *types.Env, e syntax.Expr, expected *types.Type) {
	c.exprs.frames = append(c.exprs.frames, frame{env: env, expr: e, expected: expected})
}

func (c *Checker) leaveExpr() { c.exprs.frames = c.exprs.frames[:len(c.exprs.frames)-1] }

// noteCall records the parts of the application that is the innermost expression.
func (c *Checker) noteCall(function syntax.Expr, t *types.Type, args []syntax.Argument) {
	f := &c.exprs.frames[len(c.exprs.frames)-1]
	f.function = function
	f.functionType = t
	f.args = args
}

// enclosing returns the frame so many steps outwards from the innermost, or the zero frame.
func (c *Checker) enclosing(steps int) frame {
	i := len(c.exprs.frames) - 1 - steps
	if i < 0 {
		return frame{}
	}
	return c.exprs.frames[i]
}

// tentatively runs some checking in silence, undoes its effect on types, and
// returns its answer. If the checking is refused, the answer is false.
func (c *Checker) tentatively(try func() bool) (answer bool) {
	if c.exprs.tentative {
		return false // an error inside a trial needs no hint
	}
	saved := *c
	snapshot := c.ctx.Snapshot()
	c.exprs.tentative = true
	c.options.Warn = nil
	c.warnings = source.WarningSet{}
	defer func() {
		*c = saved
		c.ctx.Rollback(snapshot)
		switch r := recover().(type) {
		case nil, *source.Diagnostic, types.TooLarge:
		default:
			panic(r)
		}
	}()
	return try()
}

// accepts reports whether e would have the type expected, which may be nil for any type.
func (c *Checker) accepts(env *types.Env, e syntax.Expr, expected *types.Type) bool {
	return c.tentatively(func() bool { return c.check(env, e, expected) != nil })
}

// canUnify reports whether two types could be made equal.
func (c *Checker) canUnify(env *types.Env, a, b *types.Type) bool {
	return c.tentatively(func() bool { return env.Unify(a, b) == nil })
}

// hasType reports whether the type of e, with its abbreviations expanded, passes a test.
func (c *Checker) hasType(env *types.Env, e syntax.Expr, test func(*types.Type) bool) bool {
	return c.tentatively(func() bool { return test(env.Expand(c.expr(env, e).Type)) })
}

// notationHint is for an error at fault that another way to write the expression would mend.
func (c *Checker) notationHint(fault source.Span) string {
	if hint := c.elementHint(fault); hint != "" {
		return hint
	}
	return c.repairHint()
}

// withHint adds a hint to d, unless the hint is "".
func withHint(d *source.Diagnostic, hint string) *source.Diagnostic {
	if hint == "" {
		return d
	}
	return d.WithHint("%s", hint)
}

// libraryName returns the name of the value of Stdlib that e is, or "".
func libraryName(env *types.Env, e syntax.Expr) string {
	variable, ok := e.(*syntax.ExprIdent)
	if !ok || !variable.Name.IsSimple() {
		return ""
	}
	path, _ := env.Lookup(types.Values, variable.Name.Name)
	if !isMemberOfUnit(path, "Stdlib") {
		return ""
	}
	return path.Name
}

// definitionText returns the source after the = of "let x = ...", if e is such an x.
// It reads the text because the definition may belong to an earlier toplevel phrase.
func definitionText(env *types.Env, e syntax.Expr) (text string, ok bool) {
	variable, ok := e.(*syntax.ExprIdent)
	if !ok || !variable.Name.IsSimple() {
		return "", false
	}
	_, decl := env.Lookup(types.Values, variable.Name.Name)
	if decl == nil {
		return "", false
	}
	before, after := textAround(decl.Where())
	isBound := strings.HasSuffix(before, "let") || strings.HasSuffix(before, "rec") || strings.HasSuffix(before, "and")
	if !isBound || !strings.HasPrefix(after, "=") {
		return "", false
	}
	return strings.TrimSpace(after[1:]), true
}
