package amd64

// This file implements sets of registers.

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A regSet has bit r set for each register r in it.
type regSet uint32

func bit(r x64.Reg) regSet { return 1 << r }

// has reports whether r is in the set. NoReg is in none.
func (s regSet) has(r x64.Reg) bool { return r < x64.RegCount && s&bit(r) != 0 }

// all yields the registers, lowest first.
func (s regSet) all(yield func(x64.Reg) bool) {
	for rest := s; rest != 0; rest &= rest - 1 {
		if !yield(x64.Reg(bits.TrailingZeros32(uint32(rest)))) {
			return
		}
	}
}

func (s regSet) count() int { return bits.OnesCount32(uint32(s)) }

// pick chooses from a set that is not empty: the hint if it can, and otherwise the
// highest register, since arguments, shifts and divisions want the low ones.
func (s regSet) pick(hint x64.Reg) x64.Reg {
	if s.has(hint) {
		return hint
	}
	return x64.Reg(bits.Len32(uint32(s)) - 1)
}
