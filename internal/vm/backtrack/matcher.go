package backtrack

// This file carries out instructions, to match at one position.

import (
	"bytes"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// Work is counted in characters passed over.
const (
	workPerInstruction = 8
	workPerStep        = 32
	workPerCharge      = 256 * workPerStep
)

// unset is in a slot that holds no position.
const unset = -1

type matcher struct {
	Program
	m             *machine.Machine
	subject       []byte
	slots         []heap.Value
	acceptsPrefix bool

	choices []choice
	work    int // not yet charged
	err     error
}

// A choice says to go on at an address, from each position from at down to lowest. If lowest is
// undoesSave, it says instead that the slot of that address held the position at.
type choice struct{ address, at, lowest int }

const (
	undoesSave     = -1
	bytesPerChoice = 24
	// maxChoices bounds the stack where there is no heap limit.
	maxChoices = 1 << 26
)

type charset [32]byte

func (s *charset) has(c byte) bool { return s[c/8]&(1<<(c%8)) != 0 }

func (x *matcher) set(i int) *charset {
	const size = len(charset{})
	if uint(i) >= uint(len(x.Sets)/size) {
		x.m.Fault("a regular expression has no such set")
	}
	return (*charset)(x.Sets[i*size:])
}

func (x *matcher) slot(i int) *heap.Value {
	if uint(i) >= uint(len(x.slots)) {
		x.m.Fault("a regular expression has no such slot")
	}
	return &x.slots[i]
}

// matchAt reports whether there is a match that starts at a position.
func (x *matcher) matchAt(start int) bool {
	subject := x.subject
	address, at := x.Entry, start
	for x.err == nil {
		x.work += workPerInstruction
		if x.work >= workPerCharge {
			x.m.Charge(x.work / workPerStep)
			x.work = 0
		}
		if address < 0 || address > len(x.Code)-instructionSize {
			x.m.Fault("a regular expression has no such instruction")
		}
		instruction := (*[instructionSize]heap.Value)(x.Code[address:])
		operation, next, operand := instruction[0].Int(), int(instruction[1].Int()), int(instruction[2].Int())
		// An instruction wants more if it would have looked at a character beyond the subject.
		succeeds, wantsMore := true, false
		switch operation {
		case opAccept:
			return x.accept(start, at)
		case opChar:
			wantsMore = at == len(subject)
			succeeds = !wantsMore && subject[at] == byte(operand)
			at++
		case opSet:
			wantsMore = at == len(subject)
			succeeds = !wantsMore && x.set(operand).has(subject[at])
			at++
		case opRepeatAndKeep, opRepeatAndYield:
			bounds := int(instruction[3].Int())
			lowest := at + bounds&atLeastOne
			var couldGoOn bool
			at, couldGoOn = x.repeat(x.set(operand), at, bounds&atMostOne != 0)
			succeeds = at >= lowest
			wantsMore = couldGoOn && (operation == opRepeatAndYield || !succeeds)
			if operation == opRepeatAndYield && at > lowest {
				x.push(choice{next, at - 1, lowest})
			}
		case opLineStart:
			succeeds = at == 0 || subject[at-1] == '\n'
		case opLineEnd:
			succeeds = at == len(subject) || subject[at] == '\n'
		case opWordBoundary:
			wantsMore = len(subject) == 0 // as in OCaml, no other end does
			succeeds = x.isWordAt(at-1) != x.isWordAt(at)
		case opBackReference:
			text, isSet := x.group(operand)
			succeeds = isSet && bytes.HasPrefix(subject[at:], text)
			wantsMore = isSet && !succeeds && bytes.HasPrefix(text, subject[at:])
			at += len(text)
		case opSave:
			slot := x.slot(operand)
			x.push(choice{operand, int(slot.Int()), undoesSave})
			*slot = heap.Int(int64(at))
		case opProgress:
			succeeds = int(x.slot(operand).Int()) != at
		case opFork:
			x.push(choice{operand, at, at})
		default:
			x.m.Fault("a regular expression has an unknown operation")
		}
		if wantsMore && x.acceptsPrefix {
			return x.accept(start, len(subject))
		}
		address = next
		if !succeeds {
			var hasChoice bool
			address, at, hasChoice = x.pop()
			if !hasChoice {
				return false
			}
		}
	}
	return false
}

func (x *matcher) accept(start, end int) bool {
	x.slots[0], x.slots[1] = heap.Int(int64(start)), heap.Int(int64(end))
	return true
}

// repeat passes over the characters of a set. It also reports whether only the subject's end stopped it.
func (x *matcher) repeat(set *charset, from int, once bool) (end int, couldGoOn bool) {
	text := x.subject[from:]
	if once && len(text) > 0 {
		if set.has(text[0]) {
			return from + 1, false
		}
		return from, false
	}
	n := 0
	for n < len(text) && set.has(text[n]) {
		n++
	}
	x.work += n
	return from + n, n == len(text)
}

// group returns the text between a slot and the next, if both are set. A group that is being matched
// again has its new start and its old end, and counts as empty.
func (x *matcher) group(slot int) (text []byte, isSet bool) {
	start, end := int(x.slot(slot).Int()), int(x.slot(slot+1).Int())
	if start == unset || end == unset {
		return nil, false
	}
	text = x.subject[start:max(start, end)]
	x.work += len(text)
	return text, true
}

// isWordAt reports whether a position holds a Latin-1 letter, a digit or an underscore.
func (x *matcher) isWordAt(at int) bool {
	if at < 0 || at >= len(x.subject) {
		return false
	}
	c := x.subject[at]
	isASCII := c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '_'
	return isASCII || c >= 'À' && c != '×' && c != '÷'
}

func (x *matcher) push(c choice) {
	if len(x.choices) == cap(x.choices) {
		x.growChoices()
	}
	x.choices = append(x.choices, c)
}

func (x *matcher) growChoices() {
	const first = 8
	n, limit := len(x.choices), x.m.Limits.Heap
	switch {
	case limit != 0 && int64(n)*bytesPerChoice > limit/2:
		panic(heap.ErrLimit)
	case n >= maxChoices:
		x.err = ErrTooDeep
		x.choices = x.choices[:0]
	default:
		x.choices = append(make([]choice, 0, max(first, 2*n)), x.choices...)
	}
}

// pop takes up the latest choice, if there is one, and undoes the changes of slots made since.
func (x *matcher) pop() (address, at int, ok bool) {
	for len(x.choices) > 0 {
		top := &x.choices[len(x.choices)-1]
		c := *top
		if c.lowest != undoesSave && c.at > c.lowest {
			top.at--
			return c.address, c.at, true
		}
		x.choices = x.choices[:len(x.choices)-1]
		if c.lowest != undoesSave {
			return c.address, c.at, true
		}
		x.slots[c.address] = heap.Int(int64(c.at))
	}
	return 0, 0, false
}
