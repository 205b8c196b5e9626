// Package letrec decides whether recursive definitions of values can be
// evaluated, by the mode system of Reynaud, Scherer and Yallop, "A Practical
// Mode System for Recursive Definitions".
//
// Lowering evaluates a let rec in four steps:
//
//  1. it reserves an empty block for each value whose size is known;
//  2. it computes the values whose size is not known;
//  3. it makes the closures of the bindings that are written as functions;
//  4. it computes the other values in order, and fills the reserved blocks.
//
// So a definition of known size may store the names of its group, or mention
// them inside a function, but may not read or return them. Any other definition
// may not mention them at all:
//
//	let rec ones = 1 :: ones                    (* accepted: stored *)
//	let rec ones = 1 :: List.tl ones            (* refused: read *)
//	let rec ones = if b then 1 :: ones else []  (* refused: the size is not known *)
//
// The analysis walks a definition from its result towards its leaves, carrying
// the [mode] at which the part at hand is used, and notes the strongest mode of
// each variable. A local definition is used as strongly as its variable is.
//
// Invariants:
//   - The scope of a name is visited before its definition.
//   - Identifiers are unique, so one table of uses serves all scopes.
//   - Doubt is settled towards refusal: a stronger mode, an unknown size.
//   - A size counts as known only if lowering can find the allocation, the
//     function or the constant that gives the value.
package letrec

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A mode says how much an expression needs of a variable. Modes are compared:
// each needs more than the one before.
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
		// To read a value may run the functions in it; to delay it runs nothing.
		return m
	case inner == returned:
		return m
	}
	return inner
}

// uses gathers the strongest use of each variable in one definition.
type uses struct {
	modes   map[*types.Ident]mode
	arities Arities
}

func newUses(arities Arities) uses { return uses{map[*types.Ident]mode{}, arities} }

// Check returns a binding of a let rec that needs one of the group's variables
// too early, and that variable, or nils. It may add the group's functions to arities.
func Check(bindings []*typed.Binding, arities Arities) (*typed.Binding, *types.Ident) {
	if !slices.ContainsFunc(bindings, func(b *typed.Binding) bool { return !isFunction(b) }) {
		return nil, nil
	}
	group := map[*types.Ident]bool{}
	for _, b := range bindings {
		b.Pattern.Variables(func(id *types.Ident, _ *typed.Pattern) { group[id] = true })
		if isFunction(b) {
			arities.Record(b)
		}
	}
	for _, b := range bindings {
		if isFunction(b) {
			continue
		}
		allowed := ignored
		if (sizes{}).isKnown(b.Expr) {
			allowed = guarded
		}
		u := newUses(arities)
		u.expr(b.Expr, returned)
		if id := u.firstAbove(allowed, func(id *types.Ident) bool { return group[id] }); id != nil {
			return b, id
		}
		arities.Record(b) // the later definitions may call it
	}
	return nil, nil
}

func isFunction(b *typed.Binding) bool {
	_, ok := b.Expr.Desc.(*typed.Function)
	return ok
}

// CheckClass returns a class of the group that the lets at the top of a class need too early, or nil.
func CheckClass(group []*types.Ident, class *typed.ClassExpr, arities Arities) *types.Ident {
	u := newUses(arities)
	u.leadingLets(class)
	return u.firstAbove(guarded, func(id *types.Ident) bool { return slices.Contains(group, id) })
}

// leadingLets visits the part of a class that is evaluated with its definition.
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
	for id, m := range u.modes {
		isOldest := first == nil || id.Stamp < first.Stamp
		if m > allowed && isMember(id) && isOldest {
			first = id
		}
	}
	return first
}

// spendOn counts a look at x. Each let rec around x looks at it again.
func spendOn(x *typed.Expr) {
	const steps = 5
	x.Env.Ctx().Budget.Spend(steps)
}
