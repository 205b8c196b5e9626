package emit

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// An exit is the handler of a Catch being compiled.
type exit struct {
	target
	base  int32 // the depth of the Catch
	tries int
}

// branch jumps to t if the truth of condition is when, and otherwise falls through.
func (a *assembler) branch(condition ir.Expr, when bool, t *target) {
	switch e := condition.(type) {
	case *ir.At:
		a.at(e, func() { a.branch(e.Body, when, t) })
		return
	case ir.Int:
		if (e != 0) == when {
			a.jump(code.Jump, t)
		}
		return
	case *ir.Op:
		if e.Op == code.Not {
			a.branch(e.Args[0], !when, t)
			return
		}
	case *ir.If:
		if known, ok := e.Else.(ir.Int); ok {
			a.shortCircuit(e.Condition, false, known != 0, e.Then, when, t)
			return
		}
		if known, ok := e.Then.(ir.Int); ok {
			a.shortCircuit(e.Condition, true, known != 0, e.Else, when, t)
			return
		}
	}
	a.expr(condition, toStack)
	if when {
		a.jump(code.JumpIf, t)
	} else {
		a.jump(code.JumpIfNot, t)
	}
}

// shortCircuit is branch for a condition that is result if the truth of first is
// decisive, and second otherwise.
func (a *assembler) shortCircuit(first ir.Expr, decisive, result bool, second ir.Expr, when bool, t *target) {
	var skip target
	if result == when {
		a.branch(first, decisive, t)
	} else {
		a.branch(first, decisive, &skip)
	}
	a.branch(second, when, t)
	a.arrive(&skip)
}

// directExit returns the target of e if e is an exit that needs only a jump.
func (a *assembler) directExit(e ir.Expr) *target {
	if e, ok := e.(*ir.Exit); ok && len(e.Args) == 0 {
		if x := a.exits[e.Label]; x.base == a.depth && x.tries == a.tries {
			return &x.target
		}
	}
	return nil
}

func (a *assembler) conditional(e *ir.If, d destination) {
	if t := a.directExit(e.Else); t != nil {
		a.branch(e.Condition, false, t)
		a.expr(e.Then, d)
		return
	}
	if t := a.directExit(e.Then); t != nil {
		a.branch(e.Condition, true, t)
		a.expr(e.Else, d)
		return
	}
	var otherwise, end target
	a.branch(e.Condition, false, &otherwise)
	a.expr(e.Then, d)
	if d == toNowhere && isPure(e.Else) {
		a.arrive(&otherwise)
		return
	}
	a.jump(code.Jump, &end)
	a.arrive(&otherwise)
	a.expr(e.Else, d)
	a.arrive(&end)
}

func (a *assembler) cases(e *ir.Switch, d destination) {
	a.expr(e.Value, toStack)
	if !a.live {
		return
	}
	index := len(a.f.Switches)
	a.f.Switches = append(a.f.Switches, code.SwitchTable{})
	a.op(code.Switch, int32(index), 0)
	used := make([]bool, len(e.Arms))
	for _, arm := range slices.Concat(e.Ints, e.Tags, []int{e.Default}) {
		used[arm] = true
	}
	var end target
	base, starts := a.depth, make([]int32, len(e.Arms))
	for i, arm := range e.Arms {
		if used[i] {
			a.jump(code.Jump, &end)
			a.live, a.depth, starts[i] = true, base, a.pc()
			if a.expr(arm, d); a.pc() == starts[i] {
				a.jump(code.Jump, &end)
			}
		}
	}
	a.arrive(&end)
	resolve := func(arms []int) []int32 {
		targets := make([]int32, len(arms))
		for i, arm := range arms {
			targets[i] = starts[arm]
		}
		return targets
	}
	a.f.Switches[index] = code.SwitchTable{Low: e.Low, Ints: resolve(e.Ints), Tags: resolve(e.Tags), Default: starts[e.Default]}
}

func (a *assembler) catch(e *ir.Catch, d destination) {
	if a.exits == nil {
		a.exits = map[*ir.Label]*exit{}
	}
	x := &exit{base: a.depth, tries: a.tries}
	a.exits[e.Label] = x
	a.expr(e.Body, d)
	if len(x.jumps) > 0 {
		a.handler(&x.target, x.base, e.Label.Params, e.Handler, d)
	}
}

// handler compiles code that is entered only at t, with params pushed above base.
func (a *assembler) handler(t *target, base int32, params []*ir.Var, body ir.Expr, d destination) {
	var end target
	a.jump(code.Jump, &end)
	a.arrive(t)
	names := len(a.named)
	for i, v := range params {
		a.bind(v, home{code.InSlot, base + int32(len(params)-1-i)})
	}
	a.expr(body, d)
	a.unbind(names)
	a.restore(base, d)
	a.arrive(&end)
}

func (a *assembler) exit(e *ir.Exit) {
	x := a.exits[e.Label]
	surplus, count := a.depth-x.base, int32(len(e.Args))
	a.operands(e.Args)
	for range a.tries - x.tries {
		a.op(code.EndTry, 0, 0)
	}
	if count == 1 {
		a.drop(code.Slide, surplus)
	} else if surplus > 0 {
		for i := range count {
			a.op(code.Local, x.base+surplus+i, 0)
			a.op(code.SetLocal, x.base+i, 0)
		}
		a.drop(code.Pop, surplus)
	}
	a.jump(code.Jump, &x.target)
}

func (a *assembler) try(e *ir.Try, d destination) {
	var handler target
	base := a.depth
	a.jump(code.Try, &handler)
	handler.depth++
	a.tries++
	if d == toNowhere {
		a.expr(e.Body, toNowhere)
	} else {
		a.expr(e.Body, toStack)
	}
	a.tries--
	a.op(code.EndTry, 0, 0)
	if d == toCaller {
		a.deliver(d)
	}
	a.handler(&handler, base, []*ir.Var{e.Var}, e.Handler, d)
}

func (a *assembler) while(e *ir.While) {
	var end target
	head := a.pc()
	a.branch(e.Condition, false, &end)
	a.expr(e.Body, toNowhere)
	a.op(code.Loop, head, 0)
	a.arrive(&end)
}

// count tests for the last value before it steps, so the bounds may be any integers.
func (a *assembler) count(e *ir.For) {
	past, step := code.Greater, int32(1)
	if e.Down {
		past, step = code.Less, -1
	}
	var end target
	counter, limit := a.depth, a.depth+1
	leaveIf := func(condition int32) {
		a.op(code.Local, limit, 0)
		a.op(code.Local, counter, 0)
		a.op(code.Test, code.IntOperands, condition)
		a.jump(code.JumpIf, &end)
	}
	a.expr(e.From, toStack)
	a.expr(e.To, toStack)
	leaveIf(past)
	names, head := len(a.named), a.pc()
	a.bind(e.Var, home{code.InSlot, counter})
	a.expr(e.Body, toNowhere)
	leaveIf(code.Equal)
	a.op(code.Int, step, 0)
	a.op(code.Local, counter, 0)
	a.op(code.Add, 0, 0)
	a.op(code.SetLocal, counter, 0)
	a.op(code.Loop, head, 0)
	a.unbind(names)
	a.arrive(&end)
	a.op(code.Pop, 2, 0)
}
