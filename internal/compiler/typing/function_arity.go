package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file keeps syntactic arity sound.
//
// In 5.3, the patterns of "fun p1 ... pn" are matched only once all n arguments are there.
// So the equations that they bring prove nothing about a partial application, and the type
// of the function must have n arrows without them:
//
//	let f : type a. (a, int -> int) eq -> a = fun Refl x -> x   (* refused *)
//
// The check is made once, on the first parameter, which may be a (type a).

// checkSyntacticArity gives t, the type of e, an arrow for each parameter, if e is the
// first of them. Its first Function is f.
func (c *Checker) checkSyntacticArity(env *types.Env, e syntax.Expr, f *typed.Function, t *types.Type) {
	if c.ctx.Edition != source.OCaml53 || !f.Continues || followsParameter(c.enclosing(1).expr, e) {
		return
	}
	for ; f != nil; f = f.Next() {
		_, result, ok := env.FilterArrow(t, f.Label)
		if !ok {
			panic(source.Errorf(e.Pos(), "This function has more parameters than its type has arrows: %s is a function type "+
				"only by an equation that one of the parameters brings.", showType(env, t)).
				WithHint(`Start a new "fun" after that parameter, as in fun Refl -> fun x -> ...`))
		}
		t = result
	}
}

// followsParameter reports whether e goes on with the parameters of outer, the expression around it.
func followsParameter(outer, e syntax.Expr) bool {
	switch outer := outer.(type) {
	case *syntax.ExprFun:
		return outer.Continues && outer.Body == e
	case *syntax.ExprNewType:
		return true
	}
	return false
}
