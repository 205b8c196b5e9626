// Package letrec decides whether recursive definitions of values can be
// evaluated, by the mode system of Reynaud, Scherer and Yallop, "A Practical
// Mode System for Recursive Definitions".
//
// A definition whose size is known beforehand is allocated first and filled in
// later, so it may store the recursive names but not read or return them. Any
// other definition may not mention them at all.
package letrec

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A mode says how much an expression needs of a variable. Each needs more than the one before.
type mode uint8

const (
	ignored  mode = iota
	delayed       // under a function or a lazy
	guarded       // stored in a block, or dropped
	returned      // as the result
	read          // inspected or called
)

// around returns the mode of a use at the mode inner, in a context of mode m.
func (m mode) around(inner mode) mode {
	switch {
	case m == ignored || inner == ignored:
		return ignored
	case m == read || m == delayed:
		return m
	case inner == returned:
		return m
	}
	return inner
}

// uses holds the strongest use of each variable. Identifiers are unique, so
// one table serves all scopes.
type uses map[*types.Ident]mode

// Check returns a binding of a let rec that needs one of the group's variables
// too early, and that variable, or nils.
func Check(bindings []*typed.Binding) (*typed.Binding, *types.Ident) {
	var group map[*types.Ident]bool
	for _, b := range bindings {
		if _, ok := b.Expr.Desc.(*typed.Function); ok {
			continue
		}
		if group == nil {
			group = map[*types.Ident]bool{}
			for _, member := range bindings {
				member.Pattern.Variables(func(id *types.Ident, _ *typed.Pattern) { group[id] = true })
			}
		}
		allowed := ignored
		if (sizes{}).isKnown(b.Expr) {
			allowed = guarded
		}
		u := uses{}
		u.expr(b.Expr, returned)
		if id := u.firstAbove(allowed, func(id *types.Ident) bool { return group[id] }); id != nil {
			return b, id
		}
	}
	return nil, nil
}

// CheckClass returns a class of the group that the lets at the top of a class need too early, or nil.
func CheckClass(group []*types.Ident, class *typed.ClassExpr) *types.Ident {
	u := uses{}
	u.leadingLets(class)
	return u.firstAbove(guarded, func(id *types.Ident) bool { return slices.Contains(group, id) })
}

func (u uses) leadingLets(class *typed.ClassExpr) {
	switch d := class.Desc.(type) {
	case *typed.ClassLet:
		u.leadingLets(d.Body)
		u.bindings(d.Bindings, returned)
	case *typed.ClassConstraint:
		u.leadingLets(d.Class)
	}
}

// firstAbove returns the oldest member whose use is stronger than allowed, or nil.
func (u uses) firstAbove(allowed mode, isMember func(*types.Ident) bool) (first *types.Ident) {
	for id, m := range u {
		if m > allowed && isMember(id) && (first == nil || id.Stamp < first.Stamp) {
			first = id
		}
	}
	return first
}

// sizes tells, for the local variables met so far, whether their size is known.
type sizes map[*types.Ident]bool

// isKnown reports whether the size of x's value is known without evaluating x.
func (s sizes) isKnown(x *typed.Expr) bool {
	if inner := unboxed(x); inner != nil {
		return s.isKnown(inner)
	}
	switch d := x.Desc.(type) {
	case *typed.Let:
		for _, b := range d.Bindings {
			if v, ok := b.Pattern.Desc.(*typed.VarPattern); ok {
				s[v.Ident] = s.isKnown(b.Expr)
			}
		}
		return s.isKnown(d.Body)
	case *typed.Var:
		return s[d.Path.Ident]
	case *typed.LetModule:
		return s.isKnown(d.Body)
	case *typed.LetOpen:
		return s.isKnown(d.Body)
	case *typed.LetException:
		return s.isKnown(d.Body)
	case *typed.Sequence:
		return s.isKnown(d.Exprs[len(d.Exprs)-1])
	case *typed.Apply:
		return makesReference(d) || isAbstraction(d)
	case *typed.Constant, *typed.Function, *typed.Tuple, *typed.Construct, *typed.List, *typed.Array,
		*typed.Variant, *typed.Record, *typed.Lazy, *typed.Pack, *typed.ExtensionSlot,
		*typed.SetField, *typed.SetVariable, *typed.While, *typed.For, *typed.Unreachable:
		return true
	}
	return false
}

// unboxed returns the operand that represents x, if x builds a value of an unboxed type.
func unboxed(x *typed.Expr) *typed.Expr {
	switch d := x.Desc.(type) {
	case *typed.Construct:
		if d.Constructor.Kind == types.UnboxedConstructor {
			return d.Args[0]
		}
	case *typed.Record:
		if d.Fields[0].Field.Layout == types.UnboxedRecord {
			return d.Fields[0].Value
		}
	}
	return nil
}

func makesReference(call *typed.Apply) bool {
	v, ok := call.Func.Desc.(*typed.Var)
	return ok && v.Decl.Primitive != nil && v.Decl.Primitive.Name == "%makemutable" && len(call.Args) == 1 && call.Args[0].Value != nil
}

// isAbstraction reports whether a call omits an argument, and so only builds a closure.
func isAbstraction(call *typed.Apply) bool {
	return slices.ContainsFunc(call.Args, func(arg typed.Argument) bool { return arg.Value == nil })
}
