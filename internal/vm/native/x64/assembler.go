package x64

// This file collects code, and resolves jumps.
//
// Code is emitted in one pass and never moves. A jump to a label that is already bound and
// near takes the short form. Any other leaves four bytes for Finish to fill in.

import "encoding/binary"

// An Assembler collects the code for one stretch of the region.
type Assembler struct {
	code      []byte
	origin    int32
	labels    []label
	fixups    []fixup
	literals  literals
	lastBound int // the length of code when a label was last bound
}

// A Label is a position that may be used before it is known.
type Label int32

type label struct {
	at    int32 // in code; negative until bound
	alias Label // itself, unless it was redirected
}

// A fixup is the four bytes at code[at], which are to hold the distance from code[from]
// to a label.
type fixup struct {
	at, from int32
	to       Label
}

// Reset starts code that will be placed at origin.
func (a *Assembler) Reset(origin int32) {
	*a = Assembler{code: a.code[:0], origin: origin, labels: a.labels[:0], fixups: a.fixups[:0], literals: a.literals.emptied()}
}

// Position returns where the next instruction will be.
func (a *Assembler) Position() int32 { return a.origin + a.Length() }

// Length returns the bytes of code so far.
func (a *Assembler) Length() int32 { return int32(len(a.code)) }

// Finish resolves the labels and returns the code, which is valid until Reset.
func (a *Assembler) Finish() []byte {
	a.placeLiterals()
	for _, f := range a.fixups {
		target := a.labels[a.resolve(f.to)].at
		if target < 0 {
			panic("BUG: a jump to a label that was never bound")
		}
		binary.LittleEndian.PutUint32(a.code[f.at:], uint32(target-f.from))
	}
	return a.code
}

// NewLabel returns a label that is not yet bound.
func (a *Assembler) NewLabel() Label {
	l := Label(len(a.labels))
	a.labels = append(a.labels, label{-1, l})
	return l
}

// Bind puts l at the next instruction.
func (a *Assembler) Bind(l Label) {
	a.labels[l].at = a.Length()
	a.lastBound = len(a.code)
}

// Here returns a new label for the next instruction.
func (a *Assembler) Here() Label {
	l := a.NewLabel()
	a.Bind(l)
	return l
}

// Redirect makes all jumps to l go to another label, which must not lead back to l.
func (a *Assembler) Redirect(l, to Label) { a.labels[l].alias = to }

func (a *Assembler) resolve(l Label) Label {
	for a.labels[l].alias != l {
		l = a.labels[l].alias
	}
	return l
}

func (a *Assembler) bytes(b ...byte) { a.code = append(a.code, b...) }

func (a *Assembler) int32(n int32) { a.code = binary.LittleEndian.AppendUint32(a.code, uint32(n)) }

// distance emits four bytes that will hold the distance from code[from] to a label.
func (a *Assembler) distance(to Label, from int32) {
	a.fixups = append(a.fixups, fixup{a.Length(), from, to})
	a.int32(0)
}

// jump emits the short form if the label is already near, and otherwise the long.
func (a *Assembler) jump(l Label, short byte, long ...byte) {
	const shortSize = 2
	target := a.labels[a.resolve(l)].at
	distance := target - (a.Length() + shortSize)
	if target >= 0 && fits8(distance) {
		a.bytes(short, byte(distance))
		return
	}
	a.bytes(long...)
	a.distance(l, a.Length()+4)
}

// Jump emits jmp l.
func (a *Assembler) Jump(l Label) { a.jump(l, 0xeb, 0xe9) }

// JumpIf emits jcc l.
func (a *Assembler) JumpIf(c Cond, l Label) { a.jump(l, 0x70|byte(c), 0x0f, 0x80|byte(c)) }

// JumpBefore is Jump, when next is about to be bound. It leaves out "jmp next", and
// turns "jcc next; jmp l" into one instruction if no label is bound between them.
func (a *Assembler) JumpBefore(l, next Label) {
	if a.resolve(l) == next {
		return
	}
	last := a.finalJumpIf()
	if last == nil || a.resolve(last.to) != next {
		a.Jump(l)
		return
	}
	a.code[last.at-1] ^= 1 // the opposite condition
	last.to = l
}

// finalJumpIf returns the fixup of the last instruction, if that is a long jcc and no
// label is bound after it. Otherwise it returns nil.
func (a *Assembler) finalJumpIf() *fixup {
	const size = 6 // 0F, 80+cc, and the distance
	end := len(a.code)
	if len(a.fixups) == 0 || end < size || a.lastBound == end {
		return nil
	}
	last := &a.fixups[len(a.fixups)-1]
	if int(last.from) != end || a.code[end-size+1]&0xf0 != 0x80 {
		return nil
	}
	return last
}

// JumpTo emits a jump to a position.
func (a *Assembler) JumpTo(position int32) {
	a.bytes(0xe9)
	a.int32(position - a.Position() - 4)
}

// CallTo emits a call of a position.
func (a *Assembler) CallTo(position int32) {
	a.bytes(0xe8)
	a.int32(position - a.Position() - 4)
}

// LeaLabel puts the address of l in r.
func (a *Assembler) LeaLabel(r Reg, l Label) {
	a.Lea(r, At(0))
	a.code = a.code[:len(a.code)-4] // the displacement, which a fixup replaces
	a.distance(l, a.Length()+4)
}

// Table emits the 32-bit distance from its start to each label.
func (a *Assembler) Table(targets []Label) {
	start := a.Length()
	for _, l := range targets {
		a.distance(l, start)
	}
}

// IgnoredPrefix emits a byte that changes nothing about the next instruction, which
// can then be entered at two addresses.
func (a *Assembler) IgnoredPrefix() { a.bytes(0x2e) } // the segment CS

// Align pads with no-ops up to a multiple of a power of two.
func (a *Assembler) Align(boundary int32) {
	nops := [...]string{
		1: "\x90", 2: "\x66\x90", 3: "\x0f\x1f\x00", 4: "\x0f\x1f\x40\x00", 5: "\x0f\x1f\x44\x00\x00",
		6: "\x66\x0f\x1f\x44\x00\x00", 7: "\x0f\x1f\x80\x00\x00\x00\x00", 8: "\x0f\x1f\x84\x00\x00\x00\x00\x00",
	}
	for gap := -a.Position() & (boundary - 1); gap > 0; gap -= min(gap, 8) {
		a.code = append(a.code, nops[min(gap, 8)]...)
	}
}
