package backtrack

// This file carries out instructions, to match at one position.

import (
	"encoding/binary"
	"math/bits"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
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

	choices choices
	work    int // not yet charged
	err     error
}

type charset [32]byte

func (s *charset) has(c byte) bool { return binary.LittleEndian.Uint32(s[c/32*4:])>>(c%32)&1 != 0 }

// span returns the length of the start of text whose characters are all in the set, or all outside it.
func (s *charset) span(meter *lookout.Meter, text []byte, inside bool) int {
	for start := 0; start < len(text); start += lookout.Piece {
		for i, c := range text[start:min(start+lookout.Piece, len(text))] {
			if s.has(c) != inside {
				return start + i
			}
		}
		meter.Work(min(lookout.Piece, len(text)-start))
	}
	return len(text)
}

// onlyMember returns the character of a set that has just one.
func (s *charset) onlyMember() (c byte, isOnly bool) {
	count := 0
	for i := 0; i < len(s); i += 8 {
		word := binary.LittleEndian.Uint64(s[i:])
		if word != 0 {
			count += bits.OnesCount64(word)
			c = byte(8*i + bits.TrailingZeros64(word))
		}
	}
	return c, count == 1
}

// lengthBefore is span outside a set of one character, for which Go has a faster search.
func lengthBefore(meter *lookout.Meter, text []byte, c byte) int {
	i := lookout.IndexByte(meter, text, c)
	if i < 0 {
		return len(text)
	}
	return i
}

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
	mustClear := false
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
		operation := instruction[0].Int()
		next := int(instruction[1].Int())
		operand := int(instruction[2].Int())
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
			yields := operation == opRepeatAndYield && (x.acceptsPrefix || bounds&yieldsOnlyToPrefix == 0)
			if yields && at > lowest {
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
			succeeds = isSet && lookout.HasPrefix(&x.m.Meter, subject[at:], text)
			wantsMore = isSet && !succeeds && lookout.HasPrefix(&x.m.Meter, text, subject[at:])
			at += len(text)
		case opSave:
			slot := x.slot(operand)
			// With no choice to go back to, a failure is final, and clears all the slots.
			if x.choices.count > 0 {
				x.push(choice{operand, int(slot.Int()), undoesSave})
			} else {
				mustClear = true
			}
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
				if mustClear {
					x.clearSlots()
				}
				return false
			}
		}
	}
	return false
}

func (x *matcher) clearSlots() {
	lookout.Fill(&x.m.Meter, x.slots, heap.Int(unset))
	x.work += len(x.slots)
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
	n := set.span(&x.m.Meter, text, true)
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
	switch c := x.subject[at]; {
	case 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z', '0' <= c && c <= '9', c == '_':
		return true
	default:
		return c >= 'À' && c != '×' && c != '÷'
	}
}
