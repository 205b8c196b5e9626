package reconstruct

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file holds what the source says of a function, whichever activation it has.

// A function is one of the bytecode, with what it was compiled from.
type function struct {
	*ir.Emitted
	site  *lower.FunctionSite // nil for the compiler's glue and for top-level code
	outer *function
	// variables are those in the types of its parameters, its result and its class.
	variables map[unknown]bool
	// bound has the value of each variable that a let of its own binds. It is filled on demand.
	bound map[*ir.Var]ir.Expr
}

// functionAt returns a function of the program, or nil if nothing is known of it.
func (s *Solver) functionAt(index int32) *function {
	f, isKnown := s.byIndex[index]
	if !isKnown && index != code.None && int(index) < len(s.program.Functions) {
		f = s.functionOf(s.inspector.Emitted(s.program.Functions[index]))
		s.byIndex[index] = f
	}
	return f
}

func (s *Solver) functionOf(emitted *ir.Emitted) *function {
	if emitted == nil || s.functions[emitted] != nil {
		return s.functions[emitted]
	}
	f := &function{
		Emitted: emitted, site: s.sites.Function(emitted.Lambda), outer: s.functionOf(emitted.Outer),
		variables: map[unknown]bool{},
	}
	s.functions[emitted] = f
	if f.site == nil {
		return f
	}
	s.ctx.Reach(f.site.Env)
	signature := []*types.Type{f.site.Result}
	for _, param := range f.site.Params {
		signature = append(signature, param.Type)
	}
	if bind := f.class(); bind != nil {
		signature = append(signature, s.shapeOf(s.sites.Class(bind.Symbol).Type))
	}
	for _, u := range s.unknownsOf(signature...) {
		f.variables[u] = true
	}
	if f.site.Self != nil {
		// The type of self stays open, as in the source. An object prints by its class anyway.
		delete(f.variables, unknown{variable: types.Proxy(f.site.Self)})
	}
	return f
}

// class returns the class that f is the constructor of, or nil.
func (f *function) class() *ir.Class {
	if f.site == nil {
		return nil
	}
	return f.site.Constructs
}

// sees reports whether an unknown can have a meaning in an activation of f, which may be nil.
// A variable has none unless it is in the type of f or of a function around it: it is then
// generalised by a let inside f, or no value has it.
func (f *function) sees(u unknown) bool {
	for ; f != nil; f = f.outer {
		if u.path != nil || f.variables[u] {
			return true
		}
	}
	return false
}

// paramType returns the type of a parameter of f's code, or nil.
func (f *function) paramType(i int) *types.Type {
	if f.site == nil {
		return nil
	}
	return fromEnd(f.site.Params, len(f.Lambda.Params)-i).Type
}

// fromEnd returns the element that is nth from the end of a list, counting from 1, or zero.
func fromEnd[T any](list []T, n int) (element T) {
	if n > len(list) {
		return element
	}
	return list[len(list)-n]
}

// valueOf returns what a let of f binds a variable to, or nil.
func (f *function) valueOf(v *ir.Var) ir.Expr {
	var visit func(e *ir.Expr)
	visit = func(e *ir.Expr) {
		switch e := (*e).(type) {
		case *ir.Let:
			f.bound[e.Var] = e.Value
		case *ir.LetRec:
			for i, name := range e.Vars {
				f.bound[name] = e.Functions[i]
			}
		default:
			ir.Binds(e, func(name *ir.Var) { f.bound[name] = ir.UnitValue })
		}
		ir.Operands(*e, visit)
	}
	if f.bound == nil {
		f.bound = map[*ir.Var]ir.Expr{}
		visit(&f.Lambda.Body)
	}
	return f.bound[v]
}

// paramIndex returns which parameter of f an expression is, or -1.
func (f *function) paramIndex(e ir.Expr) int {
	v, _ := ir.Bare(e).(*ir.Var)
	return slices.Index(f.Lambda.Params, v)
}

// A call is an instruction that calls or sends, with the types of the source.
type call struct {
	ir.EmittedCall
	site *lower.CallSite // nil if the compiler made the call up
}

// callAt returns the call at an instruction of f, which may be nil. It returns nil if there is none.
func (s *Solver) callAt(f *function, pc int32) *call {
	if f == nil {
		return nil
	}
	emitted, isCall := f.Calls[pc]
	if !isCall {
		return nil
	}
	c := &call{emitted, s.sites.Call(emitted.Node)}
	if c.site != nil {
		s.ctx.Reach(c.site.Env)
	}
	return c
}

// count returns the number of values that the instruction passes.
func (c *call) count() int { return c.To - c.From }

// An operand is a function or an argument of a call.
type operand struct {
	code   ir.Expr
	source *typed.Expr // nil if not known
}

// argument returns one of the values that the instruction passes.
func (c *call) argument(i int) operand {
	arg := operand{code: c.Args[c.From+i]}
	if c.site != nil {
		arg.source = fromEnd(c.site.Args, len(c.Args)-c.From-i)
	}
	return arg
}

func (c *call) callee() operand {
	if c.site == nil || c.Callee == nil {
		return operand{code: c.Callee}
	}
	return operand{c.Callee, c.site.Callee}
}

// resultType returns the type of what the instruction returns, or nil.
func (c *call) resultType() *types.Type {
	if c.site == nil || c.To < len(c.Args) {
		return nil
	}
	return c.site.Result
}
