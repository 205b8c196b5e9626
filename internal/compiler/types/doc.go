// Package types holds the type graph, declarations, environments and the
// operations of inference on them.
//
// A type is a node of a graph that unification merges by union-find. Object,
// variant and record types are rows, after Rémy and Vouillon, "Objective ML",
// and Garrigue, "Programming with Polymorphic Variants". Generalisation goes by
// levels, after Rémy, "Extension of ML Type System with a Sorted Equational
// Theory on Types".
//
// A newcomer can read the files in this order:
//
//	types.go, row*.go      the nodes, and how to read rows
//	ctx.go, trail.go       making nodes; changing them, and undoing that
//	level.go, occur.go     levels and scopes; when a variable may be bound
//	generalize.go          from a type to a scheme
//	instance.go, copy*.go  from a scheme to a type
//	expand.go              abbreviations
//	unify*.go, univar.go   unification, and quantifiers inside types
//	equation.go            unification in a pattern of a GADT
//	compare*.go            whether a scheme is more general than another, or equal
//	subtype.go, enlarge.go coercions
//	decl.go, env*.go       declarations and environments
//
// Invariants:
//   - A node's level is at least that of every node below it; nodes at
//     [Generic] are quantified and are copied by instantiation.
//   - A node's level is at least its scope and the scope of every path it names.
//   - Cycles pass through an object or a variant, unless [Ctx.RecTypes] is set.
//   - Variant types with one row variable have the same tags, equally present,
//     but perhaps with different arguments.
//   - Descriptions are immutable. Nodes change only through a [Ctx], which
//     records the change when a snapshot is open.
//   - Paths are interned, so == compares them.
package types
