package lower

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// This file chooses among many strings. It switches on the length, and then on the byte
// at which the literals of that length differ most, until few are left. Only those are
// compared whole:
//
//	match s with "if" | "in" | "of" | "or" | "end" | "for" -> ...
//
//	length 2:  s.[1] = 'f':  s = "if" || s = "of"
//	           s.[1] = 'n':  s = "in"
//	           s.[1] = 'r':  s = "or"
//	length 3:  s = "end" || s = "for"

const (
	// fewStrings are compared in turn, which is quicker than one more switch.
	fewStrings = 3
	// maxByteSwitches bounds the work on literals of which each byte tells only a few apart.
	maxByteSwitches = 6
)

// searchStrings is search, for outlets whose literals are strings.
func searchStrings(hole *ir.Expr, value ir.Expr, outlets []outlet, otherwise *join) {
	if len(outlets) <= fewStrings || otherwise == nil {
		search(hole, value, outlets, otherwise)
		return
	}
	lengthOf := func(text ir.String) int64 { return int64(len(text)) }
	for _, g := range divide(hole, ir.Do(code.StringLength, value), outlets, lengthOf, otherwise) {
		searchBytes(g.hole, value, g.outlets, otherwise, maxByteSwitches)
	}
}

// searchBytes chooses among strings that are known to have the length of value.
func searchBytes(hole *ir.Expr, value ir.Expr, outlets []outlet, otherwise *join, switchesLeft int) {
	if len(outlets) <= fewStrings || switchesLeft == 0 {
		search(hole, value, outlets, otherwise)
		return
	}
	position := mostTellingPosition(outlets)
	const unchecked = 1
	key := &ir.Op{Op: code.StringGet, A: unchecked, Args: []ir.Expr{value, ir.Int(position)}}
	byteOf := func(text ir.String) int64 { return int64(text[position]) }
	for _, g := range divide(hole, key, outlets, byteOf, otherwise) {
		searchBytes(g.hole, value, g.outlets, otherwise, switchesLeft-1)
	}
}

// mostTellingPosition returns where strings of one length have the most different bytes.
func mostTellingPosition(outlets []outlet) int {
	best, most := 0, 0
	for position := range len(outlets[0].literal.(ir.String)) {
		var seen [256]bool
		different := 0
		for _, o := range outlets {
			c := o.literal.(ir.String)[position]
			if !seen[c] {
				seen[c] = true
				different++
			}
		}
		if different > most {
			best, most = position, different
		}
	}
	return best
}

// A stringGroup is the outlets that share a key, with the hole for the choice among them.
type stringGroup struct {
	hole    *ir.Expr
	outlets []outlet
}

// divide fills hole with a choice by key, which keyOf computes for each literal.
func divide(hole *ir.Expr, key ir.Expr, outlets []outlet, keyOf func(ir.String) int64, otherwise *join) []stringGroup {
	byKey := map[int64][]outlet{}
	for _, o := range outlets {
		number := keyOf(o.literal.(ir.String))
		byKey[number] = append(byKey[number], o)
	}
	choices := each(slices.Sorted(maps.Keys(byKey)), func(number int64) outlet {
		return outlet{form: form{number: number}, last: number, target: &join{}}
	})
	search(hole, key, choices, otherwise)
	return each(choices, func(choice outlet) stringGroup {
		return stringGroup{choice.target.place(hole), byKey[choice.number]}
	})
}
