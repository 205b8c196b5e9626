package letrec

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file finds the calls that run no code. Such a call only builds a closure,
// so a let rec may give it values that are not defined yet.

// Arities tells, for the functions whose definitions have been seen, how many
// arguments each takes before it runs any code or looks into one of them.
type Arities struct {
	functions  map[*types.Ident]int
	structures map[*types.Ident]*typed.Structure
}

// NewArities returns a table that knows no function.
func NewArities() Arities {
	return Arities{functions: map[*types.Ident]int{}, structures: map[*types.Ident]*typed.Structure{}}
}

// Record notes the arities of the functions that some bindings define.
func (a Arities) Record(bindings ...*typed.Binding) {
	for _, b := range bindings {
		variable, ok := b.Pattern.Desc.(*typed.VarPattern)
		if !ok {
			continue
		}
		if arity := a.of(b.Expr); arity > 1 {
			a.functions[variable.Ident] = arity
		}
	}
}

// RecordModule makes the recorded functions of a structure known under the module's name.
func (a Arities) RecordModule(name *types.Ident, module *typed.ModuleExpr) {
	switch d := module.Desc.(type) {
	case *typed.Structure:
		a.structures[name] = d
	case *typed.Constrained:
		a.RecordModule(name, d.Module)
	case *typed.ModulePath:
		a.structures[name] = a.structures[a.definition(types.Modules, d.Path)]
	}
}

// definition returns the identifier that was bound to what p names, or nil if that is not known.
func (a Arities) definition(ns types.Namespace, p *types.Path) *types.Ident {
	if p.Ident != nil {
		return p.Ident
	}
	structure := a.structures[a.definition(types.Modules, p.Parent)]
	if structure == nil {
		return nil
	}
	for _, item := range structure.Signature.Items {
		if item.Ident.Name == p.Name && item.Decl.Namespace() == ns {
			return item.Ident
		}
	}
	return nil
}

// of returns the arity of the value of x. One argument is always a safe answer.
func (a Arities) of(x *typed.Expr) int {
	switch d := lastPart(x).Desc.(type) {
	case *typed.Var:
		if d.Decl.Primitive != nil {
			return d.Decl.Primitive.Arity
		}
		return max(a.functions[a.definition(types.Values, d.Path)], 1)
	case *typed.Function:
		if x.Env.Ctx().Edition == source.OCaml53 && !isInertFunction(d) {
			return syntacticArity(d)
		}
		if waitsForNext(d) {
			return 1 + a.of(d.Cases[0].Body)
		}
	}
	return 1
}

// syntacticArity counts the parameters that are written together with that of f. In 5.3 they
// wait for one another.
func syntacticArity(f *typed.Function) int {
	if f.Continues {
		return 1 + syntacticArity(f.Next())
	}
	return 1
}

// isInertFunction reports whether no program can tell when f's own parameter is matched.
func isInertFunction(f *typed.Function) bool { return f.Default == nil && waitsForNext(f) }

// waitsForNext reports whether f does nothing with its argument until it has another.
// It may say so only of the functions that lowering merges with the one nested in them.
func waitsForNext(f *typed.Function) bool {
	k := f.Cases[0]
	_, continues := k.Body.Desc.(*typed.Function)
	alwaysMatches := len(f.Cases) == 1 && k.Guard == nil && f.Exhaustive
	if !continues || !alwaysMatches {
		return false
	}
	if f.Default != nil {
		_, isVariable := k.Pattern.Desc.(*typed.VarPattern)
		return isVariable
	}
	return !mustMatchAtOnce(k.Pattern)
}

// mustMatchAtOnce reports whether the result of matching p depends on when it is done.
func mustMatchAtOnce(p *typed.Pattern) bool {
	switch d := p.Desc.(type) {
	case *typed.LazyPattern, *typed.ArrayPattern:
		return true
	case *typed.RecordPattern:
		if slices.ContainsFunc(d.Fields, func(f typed.FieldPattern) bool { return f.Field.Mutable }) {
			return true
		}
	}
	return slices.ContainsFunc(p.Children(), mustMatchAtOnce)
}

// argumentsPassed returns how many leading arguments a call passes to its function
// at once. The others wait in a closure for the first argument that is omitted:
//
//	let f ~a = work a; fun ~b ~c -> ...
//	f ~a:1 ~c:3   (* works at once, then waits for b *)
//	f ~b:2 ~c:3   (* only waits for a *)
//
// Optional arguments alone are never passed early.
func argumentsPassed(call *typed.Apply) int {
	gap := slices.IndexFunc(call.Args, isOmitted)
	if gap < 0 {
		return len(call.Args)
	}
	if !slices.ContainsFunc(call.Args[:gap], func(arg typed.Argument) bool { return !arg.Label.Optional }) {
		return 0
	}
	return gap
}

func isOmitted(arg typed.Argument) bool { return arg.Value == nil }
