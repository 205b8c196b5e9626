package emit

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// freeVariables returns the free variables of root and of each function inside
// it, in order of first use.
func freeVariables(budget *source.Budget, root *ir.Lambda) map[*ir.Lambda][]*ir.Var {
	f := freeFinder{budget: budget, free: map[*ir.Lambda][]*ir.Var{}, depths: map[*ir.Var]int{}}
	f.function(root)
	return f.free
}

type freeFinder struct {
	budget *source.Budget
	free   map[*ir.Lambda][]*ir.Var
	open   []*ir.Lambda // the enclosing functions, outermost first
	// depths gives the innermost open function that binds or captures a variable.
	depths map[*ir.Var]int
}

func (f *freeFinder) function(lambda *ir.Lambda) {
	f.open = append(f.open, lambda)
	for _, v := range lambda.Params {
		f.bind(v)
	}
	f.expr(lambda.Body)
	f.open = f.open[:len(f.open)-1]
	for _, v := range f.free[lambda] {
		f.bind(v)
	}
}

func (f *freeFinder) bind(v *ir.Var) { f.depths[v] = len(f.open) - 1 }

func (f *freeFinder) use(v *ir.Var) {
	depth, ok := f.depths[v]
	if !ok {
		panic("BUG: variable " + v.Name + " is not bound")
	}
	if depth == len(f.open)-1 {
		return
	}
	for _, lambda := range f.open[depth+1:] {
		f.budget.Spend(nodeSteps)
		f.free[lambda] = append(f.free[lambda], v)
	}
	f.bind(v)
}

func (f *freeFinder) expr(e ir.Expr) {
	f.budget.Spend(1)
	switch e := e.(type) {
	case *ir.Var:
		f.use(e)
		return
	case *ir.Capture:
		f.use(e.Self)
	}
	ir.Binds(e, f.bind)
	ir.Functions(e, f.function)
	ir.Operands(e, func(child *ir.Expr) { f.expr(*child) })
}
