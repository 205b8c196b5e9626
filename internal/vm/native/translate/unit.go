package translate

// This file defines units, and finds or makes the unit for a key.

import (
	"fmt"
	"strconv"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

// A Unit is what is compiled as a whole. There are six kinds:
//
//   - A general unit runs an instance on any arguments.
//   - A variant runs an instance on some known closures, or on the fields of some tuples:
//     see variant.go and unpack.go.
//   - A forwarder stands in for a variant that could not be compiled: see forward.go.
//   - A continuation runs an instance from the head of one of its loops, or from after one.
//   - An adaptor applies any instance of one arity to another number of arguments.
//   - A routine does the common cases of a primitive: see shortcut.go.
type Unit struct {
	unitKey
	// Entry is the position of the word that holds the address of the unit's code.
	Entry int32
	// Installed is set by the engine once Entry leads to the unit's own code.
	Installed bool
	// generation is that of the next translation. Generation 0 is not optimised.
	generation int
	budget     int32 // the position of the budget of its latest code; 0 if that has none
	calls      int64 // of a continuation, while it has no code
}

// lastGeneration has no probes, so it is never replaced.
const lastGeneration = 5

// A unitKey tells one unit from another.
type unitKey struct {
	instance *dispatch.Instance // nil for an adaptor or a routine
	known    knownSlots         // of a variant
	unpacked unpacking          // of a variant
	forwards bool
	adaptor  Mismatch
	routine  routine

	isContinuation bool
	head           int32 // the pc at which a continuation starts
}

// A Mismatch is an application of a function to another number of arguments than it
// takes. Closed says that the function captures nothing, and may lack a closure.
type Mismatch struct {
	Arity, Count int32
	Closed       bool
}

func (k unitKey) isGeneral() bool { return k == unitKey{instance: k.instance} }

// Unit returns the unit that runs an instance on any arguments.
func (t *Translator) Unit(instance *dispatch.Instance) *Unit {
	return t.unitFor(unitKey{instance: instance})
}

// Continuation returns the unit that runs an instance from the head of a loop.
func (t *Translator) Continuation(instance *dispatch.Instance, head int32) *Unit {
	return t.unitFor(unitKey{instance: instance, isContinuation: true, head: head})
}

// Adaptor returns the unit that carries out a mismatched application.
func (t *Translator) Adaptor(m Mismatch) *Unit { return t.unitFor(unitKey{adaptor: m}) }

// UnitAt returns the unit with a given Entry.
func (t *Translator) UnitAt(entry int32) *Unit { return t.byEntry[entry] }

func (t *Translator) unitFor(key unitKey) *Unit {
	u := t.units[key]
	if u == nil {
		u = &Unit{unitKey: key, Entry: t.store.NewEntry()}
		t.units[key] = u
		t.byEntry[u.Entry] = u
	}
	return u
}

// IsGeneral reports whether the unit runs an instance from its start, on any arguments.
func (u *Unit) IsGeneral() bool { return u.isGeneral() }

// IsContinuation reports whether the unit runs an instance from the middle.
func (u *Unit) IsContinuation() bool { return u.isContinuation }

// Instance returns what the unit runs, or nil for an adaptor or a routine.
func (u *Unit) Instance() *dispatch.Instance { return u.instance }

// String names the unit and its latest generation.
func (u *Unit) String() string {
	if u.routine != "" {
		return "routine " + string(u.routine)
	}
	if u.instance == nil {
		return fmt.Sprintf("adaptor from %d arguments to %d", u.adaptor.Count, u.adaptor.Arity)
	}
	name := strconv.Quote(u.instance.Function.Name)
	if u.isContinuation {
		name += fmt.Sprint(" from ", u.head)
	} else if u.forwards {
		name += " forwarder"
	} else if !u.isGeneral() {
		name += " specialised"
	}
	return fmt.Sprint(name, ", generation ", u.generation-1, ",")
}
