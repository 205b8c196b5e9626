package lower

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// This file chooses among many strings with one jump, where a search would take a branch that is
// hard to predict at each level. It takes the first word of eight bytes in which the literals
// differ, and switches on a multiplicative hash of that word:
//
//	if length s > 0 then
//	  switch (word 0 of s * multiplier) lsr shift
//	  | 3 -> s = "if"
//	  | 5 -> s = "then" || s = "else"
//	  ...
//
// Of several multipliers, it takes the one that spreads the literals best. Where many still share
// an arm, as those with a long common prefix do, that arm is divided in the same way. A string's
// last word is padded with zeros, so any word that starts within a string can be read.

const (
	wordBytes   = 8
	integerBits = 63

	// fewStrings are compared in turn, which is quicker than a switch.
	fewStrings = 3
	// maxStringSwitches bounds the work on literals of which each word tells only a few apart.
	maxStringSwitches = 4
	multipliersTried  = 16
)

// searchStrings is search, for outlets whose literals are strings.
func (l *lowerer) searchStrings(hole *ir.Expr, value ir.Expr, outlets []outlet, otherwise *join, switchesLeft int) {
	position, differ := firstDifferentWord(outlets)
	if len(outlets) <= fewStrings || switchesLeft == 0 || !differ {
		search(hole, value, outlets, otherwise)
		return
	}
	var short, long []outlet
	for _, o := range outlets {
		if len(o.literal.(ir.String)) > position {
			long = append(long, o)
		} else {
			short = append(short, o)
		}
	}
	hasWord := ir.Test(code.IntOperands, code.Greater, ir.Do(code.StringLength, value), ir.Int(position))
	test := &ir.If{Condition: hasWord}
	*hole = test
	search(&test.Else, value, short, otherwise)

	hash, arms := l.bestHash(long, position)
	choices := each(slices.Sorted(maps.Keys(arms)), func(number int64) outlet {
		return outlet{form: form{number: number}, last: number, target: &join{}}
	})
	search(&test.Then, hash.ofValue(numberGet(code.FormatInt, value, ir.Int(position))), choices, otherwise)
	for _, choice := range choices {
		l.searchStrings(choice.target.place(&test.Then), value, arms[choice.number], otherwise, switchesLeft-1)
	}
}

// wordOf returns the word of an outlet's string that starts at a byte, as an ML integer has it.
func wordOf(o outlet, position int) uint64 {
	text := o.literal.(ir.String)
	var word uint64
	for i := position; i < min(position+wordBytes, len(text)); i++ {
		word |= uint64(text[i]) << (8 * (i - position))
	}
	return word % (1 << integerBits)
}

// firstDifferentWord returns the position of the first word that the strings do not all share.
func firstDifferentWord(outlets []outlet) (position int, found bool) {
	longest := 0
	for _, o := range outlets {
		longest = max(longest, len(o.literal.(ir.String)))
	}
	for ; position < longest; position += wordBytes {
		first := wordOf(outlets[0], position)
		if !all(outlets, func(o outlet) bool { return wordOf(o, position) == first }) {
			return position, true
		}
	}
	return 0, false
}

// A wordHash keeps the high bits of a product of ML integers.
type wordHash struct {
	multiplier uint64 // odd, and positive as an ML integer
	shift      int
}

func (h wordHash) of(word uint64) int64 {
	return int64(word * h.multiplier % (1 << integerBits) >> h.shift)
}

func (h wordHash) ofValue(word ir.Expr) ir.Expr {
	return ir.Do(code.ShiftRightLogical, ir.Do(code.Mul, word, ir.Int(h.multiplier)), ir.Int(h.shift))
}

// bestHash returns a hash with two to four values for each string, and the strings that have each.
func (l *lowerer) bestHash(outlets []outlet, position int) (best wordHash, arms map[int64][]outlet) {
	const goldenRatio = 0x9e37_79b9_7f4a_7c15 // of 2^64; its powers are the multipliers
	power := uint64(1)
	for range multipliersTried {
		power *= goldenRatio
		hash := wordHash{power>>2 | 1, integerBits - bits.Len(uint(2*len(outlets)-1))}
		spread := map[int64][]outlet{}
		for _, o := range outlets {
			l.types.Budget.Spend(2)
			number := hash.of(wordOf(o, position))
			spread[number] = append(spread[number], o)
		}
		if len(spread) > len(arms) {
			best, arms = hash, spread
		}
	}
	return best, arms
}
