// Package typing checks a syntax tree and produces the typed tree. Package types
// holds the type graph and unification; this package holds the rules of the language.
//
// # Inference
//
// Inference is Hindley-Milner with levels, after Rémy, "Extension of ML Type System
// with a Sorted Equational Theory on Types". Each node of a type has the level of the
// let at which it was made, and unification lowers levels, so a variable that is
// still deeper than its let occurs nowhere else and can be quantified. Hence the
// sequence that recurs in all the files:
//
//	c.ctx.Enter()            // new types are one level deeper
//	x := c.expr(env, e)
//	c.ctx.Leave()
//	c.ctx.Generalize(x.Type) // quantify what has stayed deeper
//
// Levels also confine local types: a type that is older than a type name cannot be
// unified with one that mentions the name.
//
// The expected type travels down the tree. That places errors well, and lets an
// annotation choose among constructors, fields and labels. Matching on a GADT follows
// Garrigue and Rémy, "Ambivalent Types for Principal Type Inference with GADTs".
//
// # Invariants
//
//   - Checking stops at the first error, which is a panic with a *source.Diagnostic.
//     The entry points recover it.
//   - Environments are persistent values. All other state is in the [Checker] and
//     its types.Ctx.
//   - The expected type of an expression has no quantified node, so it is unified in
//     place. That of a pattern may have some; see pattern.go.
//   - The typed tree shares its types with the checker, so they are final only when
//     the entry point returns.
//
// # Files
//
// Start with entry.go, structure.go and expr.go.
//
//	entry, checker   the entry points, and the state of one run
//	lookup           names of values, types, modules and classes
//
//	expr*            expressions: one file for each family of forms
//	apply*, argument applications, with labelled and optional arguments
//	function         fun and function
//	let*             let, let rec and the binding operators
//	value            the value restriction
//	format           string literals that are formats
//	match*, pattern* cases, patterns, GADTs and existential types
//
//	typexpr*, typevars  written types, and the scope of their variables
//	declare_*           definitions of types, exceptions and externals
//	structure, signature, components
//	                    the items of modules and of their types
//	module_*            module expressions, recursive and first-class modules,
//	                    and the modules of .oml that are classes
//	with, replace       with constraints and destructive substitution
//	class_*, object_*   classes, objects and coercions
//	row_record          the extensible records of .oml
//
//	warning*         warnings, and the attributes that control them
//	hint*            advice that is added to an error
//
// The checks that need no inference have packages of their own: coverage (missing and
// unused cases), letrec (recursive values), formats (format strings), typedecl
// (properties of type definitions) and modtype (signature matching).
package typing
