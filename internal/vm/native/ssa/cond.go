package ssa

// This file defines the conditions of Test, Check, Branch and Spend.

import "github.com/omlvm/omlvm/internal/code"

// A Cond is a condition on two words, on two floats, or on one word. Its properties are
// in its row of condTable.
type Cond uint8

// The conditions.
const (
	Equal Cond = iota
	NotEqual
	Less
	GreaterEqual
	Greater
	LessEqual
	Below // Less, without sign
	NotBelow
	Odd // of one word: whether it is an ML integer
	Even
	// A NaN fails FloatEqual, FloatLess and FloatLessEqual, and so passes their opposites.
	FloatEqual
	FloatNotEqual
	FloatLess
	FloatNotLess
	FloatLessEqual
	FloatNotLessEqual

	CondCount // must stay last
)

type condInfo struct {
	name     string
	opposite Cond
	args     argClasses
	holds    func(a, b int64) bool // nil for floats
}

var condTable = [CondCount]condInfo{
	Equal:        {"=", NotEqual, args(general, general), func(a, b int64) bool { return a == b }},
	NotEqual:     {"<>", Equal, args(general, general), func(a, b int64) bool { return a != b }},
	Less:         {"<", GreaterEqual, args(general, general), func(a, b int64) bool { return a < b }},
	GreaterEqual: {">=", Less, args(general, general), func(a, b int64) bool { return a >= b }},
	Greater:      {">", LessEqual, args(general, general), func(a, b int64) bool { return a > b }},
	LessEqual:    {"<=", Greater, args(general, general), func(a, b int64) bool { return a <= b }},
	Below:        {"below", NotBelow, args(general, general), func(a, b int64) bool { return uint64(a) < uint64(b) }},
	NotBelow:     {"not_below", Below, args(general, general), func(a, b int64) bool { return uint64(a) >= uint64(b) }},
	Odd:          {"odd", Even, args(general), func(a, _ int64) bool { return a&1 != 0 }},
	Even:         {"even", Odd, args(general), func(a, _ int64) bool { return a&1 == 0 }},

	FloatEqual:        {"=.", FloatNotEqual, args(float, float), nil},
	FloatNotEqual:     {"<>.", FloatEqual, args(float, float), nil},
	FloatLess:         {"<.", FloatNotLess, args(float, float), nil},
	FloatNotLess:      {"not<.", FloatLess, args(float, float), nil},
	FloatLessEqual:    {"<=.", FloatNotLessEqual, args(float, float), nil},
	FloatNotLessEqual: {"not<=.", FloatLessEqual, args(float, float), nil},
}

func (c Cond) String() string { return condTable[c].name }

// Not returns the opposite condition.
func (c Cond) Not() Cond { return condTable[c].opposite }

// IsFloat reports whether c compares floats.
func (c Cond) IsFloat() bool { return condTable[c].args.fixed[0] == float }

// IsUnary reports whether c looks at one word only.
func (c Cond) IsUnary() bool { return len(condTable[c].args.fixed) == 1 }

// Holds evaluates a condition on words.
func (c Cond) Holds(a, b int64) bool { return condTable[c].holds(a, b) }

// TestCond returns the condition on words for a condition of the instruction code.Test.
func TestCond(condition int32) Cond {
	return [...]Cond{
		code.Equal: Equal, code.NotEqual: NotEqual,
		code.Less: Less, code.GreaterEqual: GreaterEqual,
		code.Greater: Greater, code.LessEqual: LessEqual,
	}[condition]
}
