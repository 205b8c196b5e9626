package x64

// This file keeps the constants that instructions read from memory. They are placed after
// the code, each one once.

import "encoding/binary"

type literals struct {
	words  []int64 // in the order of their first use
	labels map[int64]Label
}

// emptied returns an empty set that reuses the memory of l.
func (l literals) emptied() literals {
	if len(l.words) > 0 {
		clear(l.labels)
	}
	return literals{l.words[:0], l.labels}
}

// Literal returns memory that holds a word.
func (a *Assembler) Literal(word int64) Operand {
	label, found := a.literals.labels[word]
	if !found {
		if a.literals.labels == nil {
			a.literals.labels = map[int64]Label{}
		}
		label = a.NewLabel()
		a.literals.labels[word] = label
		a.literals.words = append(a.literals.words, word)
	}
	return Operand{mode: labelled, disp: int32(label)}
}

func (a *Assembler) placeLiterals() {
	const wordSize = 8
	for _, word := range a.literals.words {
		a.Align(wordSize)
		a.Bind(a.literals.labels[word])
		a.code = binary.LittleEndian.AppendUint64(a.code, uint64(word))
	}
}
