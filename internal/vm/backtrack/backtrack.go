// Package backtrack runs the regular expressions of Str, which the library's Omlvm_regexp compiles.
//
// The matcher follows a graph of instructions along the subject. Where there are two ways on, it takes
// the first and leaves the other on a stack of choices. When an instruction fails, it takes up the
// latest choice. Slots hold positions, such as the ends of groups, and the stack also has what is
// needed to undo a change of one that was made after a choice.
//
// Invariants:
//   - Nothing recurses, and the stack of choices is held to the heap limit.
//   - Work is charged as steps, so a match that takes exponential time can be stopped.
//   - A program is not trusted: one that is out of range calls Machine.Fault.
//   - Nothing is allocated in the machine's heap, so a program and a subject are used in place.
package backtrack

import (
	"errors"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Program is a compiled expression.
type Program struct {
	// Code holds instructions of four integers: | operation | next | operand | second operand |.
	// An instruction that succeeds goes on at the address next.
	Code []heap.Value
	// Sets holds sets of characters, of a bit for each. Set 0 has all that a match can start with.
	Sets []byte
	// Entry is the address of the first instruction.
	Entry int
}

const instructionSize = 4

// The operations.
const (
	opAccept         = iota
	opChar           // consume the character that is the operand
	opSet            // consume a character of a set
	opRepeatAndKeep  // consume as many characters of a set as the second operand allows
	opRepeatAndYield // likewise, but on failure go on with one fewer
	opLineStart
	opLineEnd
	opWordBoundary
	opBackReference // consume the text between the positions in a slot and the next
	opSave          // put the position in a slot
	opProgress      // fail if the position is that in a slot
	opFork          // on failure go on at the address that is the operand
)

// The bits of a repetition's second operand.
const (
	atLeastOne = 1 << iota
	atMostOne
	// yieldsOnlyToPrefix marks an opRepeatAndYield after which no character of its set can come.
	// Giving one back can then lead to no match, unless to a prefix of one.
	yieldsOnlyToPrefix
)

// A Search says where a match may start.
type Search int

// The constructors of Omlvm_regexp.search.
const (
	Here         Search = iota
	HereOrPrefix        // and an instruction that runs out of text accepts
	Forward
	Backward
)

// ErrTooDeep is the error of a match that needs more than maxChoices.
var ErrTooDeep = errors.New("a match leaves too many choices open")

// Run looks for a match from a position within the subject. It leaves positions in the slots, of
// which there are at least two: the ends of the match. A slot that was not reached holds -1.
func Run(m *machine.Machine, p *Program, search Search, subject []byte, start int, slots []heap.Value) (bool, error) {
	var x matcher // a literal would be made elsewhere and copied, choices and all
	x.m = m
	x.Code = p.Code
	x.Sets = p.Sets
	x.Entry = p.Entry
	x.subject = subject
	x.slots = slots
	x.acceptsPrefix = search == HereOrPrefix
	x.choices.most = maxChoices
	x.clearSlots()
	var found bool
	switch search {
	case Forward:
		found = x.searchForward(start)
	case Backward:
		found = x.searchBackward(start)
	default:
		found = x.matchAt(start)
	}
	if x.work >= workPerStep {
		m.Charge(x.work / workPerStep)
	}
	return found, x.err
}

// A failed match undoes all its changes of slots, so the next can start at once. The filter says
// nothing of the subject's end, where a match is always tried.

func (x *matcher) searchForward(start int) bool {
	starts, subject := x.set(0), x.subject
	only, isOnly := starts.onlyMember()
	for at := start; at <= len(subject) && x.err == nil; at++ {
		var skipped int
		if isOnly {
			skipped = lengthBefore(&x.m.Meter, subject[at:], only)
		} else {
			skipped = starts.span(&x.m.Meter, subject[at:], false)
		}
		at += skipped
		x.work += skipped
		if x.matchAt(at) {
			return true
		}
	}
	return false
}

func (x *matcher) searchBackward(start int) bool {
	starts := x.set(0)
	for at := start; at >= 0 && x.err == nil; at-- {
		x.work++
		x.m.Work(1)
		canStart := at == len(x.subject) || starts.has(x.subject[at])
		if canStart && x.matchAt(at) {
			return true
		}
	}
	return false
}
