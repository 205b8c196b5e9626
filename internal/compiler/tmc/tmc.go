// Package tmc makes the functions marked [@tail_mod_cons] run in constant stack, after
// Bour, Clément and Scherer, "Tail Modulo Cons". It rewrites the intermediate form.
//
// In
//
//	let[@tail_mod_cons] rec map f = function [] -> [] | x :: rest -> f x :: map f rest
//
// the recursive call is followed only by the making of a block. So the block can be made
// first, with a hole, and the call can fill the hole: it becomes a tail call.
//
// Each marked function becomes a worker, which takes a destination besides its own
// parameters, and a wrapper that calls the worker with none:
//
//	let rec worker root block index f = function
//	  | [] -> if block is none then [] else (block.(index) <- []; root)
//	  | x :: rest ->
//	    let cell = f x :: hole in
//	    let root = if block is none then cell else (block.(index) <- cell; root) in
//	    worker root cell 1 f rest
//	and map f list = worker none none 0 f list
//
// The paper makes two copies of the body instead. Here the tests for "none" take their place, so
// that code grows only linearly, and the debugger sees each expression once.
//
// Invariants:
//   - A block's other fields are evaluated before the call, in their usual order.
//   - No program sees a hole: only the worker holds a block until it is filled.
//   - A tail call to any other function stays one while there is no destination.
package tmc

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A rewriter transforms one unit.
type rewriter struct {
	budget *source.Budget
	// workers maps the *ir.Var or the ir.Known of each marked function to its worker.
	workers map[ir.Expr]worker
	// searched remembers the results of findCalls, which would otherwise be quadratic.
	searched map[ir.Expr]found
	// keepOrder leaves alone the blocks whose fields would be evaluated in another order.
	keepOrder bool
	leftAlone []source.Span
	function  source.Span // of the one being rewritten
	trace     *ir.Trace
}

// A worker is the version of a function that takes a destination.
type worker struct {
	function ir.Expr
	arity    int // of the original
}

// Rewrite transforms the marked functions of a unit. It fails if a block has several
// calls that could be the tail call.
//
// OCaml 4.13 ignores the attribute. So in that edition nothing fails, and a block is left
// alone if a program could tell the difference. Rewrite returns the functions that have one.
func Rewrite(unit *ir.Unit, edition source.Edition) (leftAlone []source.Span, err error) {
	defer source.Recover(&err)
	r := &rewriter{budget: unit.File.Budget, workers: map[ir.Expr]worker{}, searched: map[ir.Expr]found{}, keepOrder: edition != source.OCaml53, trace: unit.Trace}
	for _, d := range unit.Definitions {
		if f := marked(d.Body); f != nil && d.Symbol != "" {
			arity := len(f.Params)
			known := ir.Known{Symbol: workerSymbol(d.Symbol), Arity: destinationParams + arity}
			r.workers[ir.Known{Symbol: d.Symbol, Arity: arity}] = worker{known, arity}
		}
	}
	var definitions []ir.Definition
	for _, d := range unit.Definitions {
		r.visit(&d.Body)
		if f := marked(d.Body); f != nil && d.Symbol != "" {
			work := d
			work.Symbol = workerSymbol(d.Symbol)
			work.Body, d.Body = r.split(f, ir.Known{Symbol: d.Symbol, Arity: len(f.Params)})
			definitions = append(definitions, work)
		}
		definitions = append(definitions, d)
	}
	unit.Definitions = definitions
	return r.leftAlone, nil
}

func workerSymbol(function string) string { return function + "/worker" }

// marked returns e if it is a function with the attribute, and otherwise nil.
func marked(e ir.Expr) *ir.Lambda {
	if f, ok := e.(*ir.Lambda); ok && f.TailModCons {
		return f
	}
	return nil
}

// visit transforms the marked local functions within *e. Each gets its worker before any code in
// its scope is visited, since an inner function may call an outer one under a constructor.
func (r *rewriter) visit(e *ir.Expr) {
	if let, ok := (*e).(*ir.Let); ok && marked(let.Value) != nil {
		*e = &ir.LetRec{Vars: []*ir.Var{let.Var}, Functions: []*ir.Lambda{marked(let.Value)}, Body: let.Body}
	}
	group, isGroup := (*e).(*ir.LetRec)
	if !isGroup {
		ir.Children(*e, r.visit)
		return
	}
	for i, f := range group.Functions {
		if f.TailModCons {
			r.workers[group.Vars[i]] = worker{&ir.Var{}, len(f.Params)}
		}
	}
	ir.Children(group, r.visit)
	for i, f := range group.Functions {
		if f.TailModCons {
			work, wrapper := r.split(f, group.Vars[i])
			group.Functions[i] = wrapper
			group.Vars = append(group.Vars, r.workers[group.Vars[i]].function.(*ir.Var))
			group.Functions = append(group.Functions, work)
		}
	}
}

// split returns the worker and the wrapper of f, which calls know as name.
func (r *rewriter) split(f *ir.Lambda, name ir.Expr) (work, wrapper *ir.Lambda) {
	root, block, index := &ir.Var{}, &ir.Var{}, &ir.Var{}
	r.function = f.Span
	work = &ir.Lambda{
		Name:   f.Name,
		Span:   f.Span,
		Params: append([]*ir.Var{root, block, index}, f.Params...),
		Body:   r.deliver(f.Body, destination{root: root, block: block, index: index, mayBeNone: true}),
	}
	r.trace.NoteCopy(work, f)

	wrapper = &ir.Lambda{Name: f.Name, Hidden: true}
	args := []ir.Expr{none, none, ir.Int(0)}
	for range f.Params {
		param := &ir.Var{}
		wrapper.Params = append(wrapper.Params, param)
		args = append(args, param)
	}
	wrapper.Body = ir.Call(r.workers[name].function, args...)
	return work, wrapper
}
