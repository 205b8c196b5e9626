package x64

import "encoding/binary"

// An Assembler collects the code for one stretch of the region.
type Assembler struct {
	code   []byte
	origin int32
	labels []label
	fixups []fixup
	bound  int // the length of code when a label was last bound
}

// A Label is a position that may be used before it is known.
type Label int32

type label struct {
	at    int32 // in code; negative until bound
	alias Label // itself, unless it was redirected
}

// A fixup is four bytes at an index of code that are to hold the distance to a label.
type fixup struct {
	at, from int32
	to       Label
}

// Reset starts code that will be placed at origin.
func (a *Assembler) Reset(origin int32) {
	*a = Assembler{code: a.code[:0], origin: origin, labels: a.labels[:0], fixups: a.fixups[:0]}
}

// Position returns where the next instruction will be.
func (a *Assembler) Position() int32 { return a.origin + a.length() }

func (a *Assembler) length() int32 { return int32(len(a.code)) }

// Finish resolves the labels and returns the code, which is valid until Reset.
func (a *Assembler) Finish() []byte {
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
func (a *Assembler) Bind(l Label) { a.labels[l].at, a.bound = a.length(), len(a.code) }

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

func (a *Assembler) distance(to Label, from int32) {
	a.fixups = append(a.fixups, fixup{a.length(), from, to})
	a.int32(0)
}

// jump emits the short form if the label is already near, and otherwise the long.
func (a *Assembler) jump(l Label, short byte, long ...byte) {
	if at := a.labels[a.resolve(l)].at; at >= 0 && fits8(at-a.length()-2) {
		a.bytes(short, byte(at-a.length()-2))
		return
	}
	a.bytes(long...)
	a.distance(l, a.length()+4)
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
	if n, end := len(a.fixups)-1, len(a.code); n >= 0 && a.bound < end && end >= 6 {
		if f := &a.fixups[n]; a.resolve(f.to) == next && int(f.from) == end && a.code[end-5]&0xf0 == 0x80 {
			a.code[end-5] ^= 1
			f.to = l
			return
		}
	}
	a.Jump(l)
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

// CallLabel emits call l.
func (a *Assembler) CallLabel(l Label) {
	a.bytes(0xe8)
	a.distance(l, a.length()+4)
}

// LeaLabel puts the address of l in r.
func (a *Assembler) LeaLabel(r Reg, l Label) {
	a.Lea(r, At(0))
	a.code = a.code[:len(a.code)-4]
	a.distance(l, a.length()+4)
}

// Table emits the 32-bit distance from its start to each label.
func (a *Assembler) Table(targets []Label) {
	start := a.length()
	for _, l := range targets {
		a.distance(l, start)
	}
}

// IgnoredPrefix emits a byte that changes nothing about the next instruction, which
// can then be entered at two addresses.
func (a *Assembler) IgnoredPrefix() { a.bytes(0x2e) }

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

// A form is an opcode with its prefixes: bits 0 to 7 are the last opcode byte.
type form uint32

const (
	escaped  form = 1 << (8 + iota) // 0F precedes the opcode
	wide                            // REX.W
	byteRegs                        // a REX prefix, so that SIL and DIL can be named
	prefix66
	prefixF2
)

// encode emits an instruction with a ModRM byte, to be followed by an immediate of
// so many bytes. reg is a register or an extension of the opcode.
func (a *Assembler) encode(f form, reg Reg, rm Operand, immediate int32) {
	if f&prefix66 != 0 {
		a.bytes(0x66)
	} else if f&prefixF2 != 0 {
		a.bytes(0xf2)
	}
	rex := byte(reg&8)>>1 | byte(rm.index&8)>>2 | byte(rm.base&8)>>3
	if f&wide != 0 {
		rex |= 8
	}
	if rex != 0 || f&byteRegs != 0 {
		a.bytes(0x40 | rex)
	}
	if f&escaped != 0 {
		a.bytes(0x0f)
	}
	a.bytes(byte(f))
	switch field := byte(reg&7) << 3; rm.mode {
	case direct:
		a.bytes(0xc0 | field | byte(rm.base&7))
	case relative:
		a.bytes(field | 5)
		a.int32(rm.disp - a.Position() - 4 - immediate)
	case indirect:
		a.address(field, rm)
	}
}

func (a *Assembler) address(field byte, rm Operand) {
	var mod byte
	switch {
	case !fits8(rm.disp):
		mod = 0x80
	case rm.disp != 0 || rm.base&7 == RBP:
		mod = 0x40
	}
	switch base := byte(rm.base & 7); {
	case rm.index != NoReg:
		a.bytes(mod|field|4, rm.shift<<6|byte(rm.index&7)<<3|base)
	case rm.base&7 == RSP:
		a.bytes(mod|field|4, 0x24)
	default:
		a.bytes(mod | field | base)
	}
	switch mod {
	case 0x40:
		a.bytes(byte(rm.disp))
	case 0x80:
		a.int32(rm.disp)
	}
}
