// Package prot is the front end of the prototypes and classes of Vouillon, "Conception et
// réalisation d'une extension du langage ML avec des objets", sections 2.2, 2.3 and 3.1.
//
// It has three passes. The parser writes every operation on prototypes, and every class
// body, as a composition: a list of steps, as in figure 2.10. The checker infers types, and
// leaves in each composition the layer that it adds to its parents. Lowering makes a class
// initialiser of each layer.
//
// Invariants:
//   - Simple types are those of ML, in package types. The types Obj, Prot and Cl are built
//     around them and never inside them, so no variable can stand for one.
//   - So every use of a prototype knows its labels, and every expression of type Obj knows
//     the method whose receiver it is a copy of.
//   - Lowering depends on those two facts, and on no simple type but to speed up comparisons.
package prot

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Translate adds the program in b's file to its unit. It leaves the types of its values in
// b.Inferred, and so returns no signature.
func Translate(b *dialect.Builder) (signature string, err error) {
	defer source.Recover(&err)
	program := parse(b.Unit.File)
	c := newChecker(b.Unit.File.Budget, b.Predefined())
	for _, definition := range program {
		c.definition(definition)
	}
	l := newLowerer(b, c.env, c.updated)
	for _, definition := range program {
		l.definition(definition)
	}
	return "", nil
}
