package coverage_test

import (
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

// A sample is a pattern over pairs and options of booleans, with the set of
// values that it matches, as a flag for each value in a fixed order.
type sample struct {
	text    string
	matches []bool
}

// A domain makes random patterns of one type.
type domain func(*rapid.T) sample

func booleans(t *rapid.T) sample {
	b := rapid.Bool().Draw(t, "bool")
	return sample{strconv.FormatBool(b), []bool{!b, b}}
}

func options(contents domain) domain {
	return func(t *rapid.T) sample {
		inner := contents(t)
		if rapid.IntRange(0, 2).Draw(t, "option") == 0 {
			return sample{"None", append([]bool{true}, make([]bool, len(inner.matches))...)}
		}
		return sample{"(Some " + inner.text + ")", append([]bool{false}, inner.matches...)}
	}
}

func pairs(first, second domain) domain {
	return func(t *rapid.T) sample {
		a, b := first(t), second(t)
		pair := sample{text: "(" + a.text + ", " + b.text + ")"}
		for _, x := range a.matches {
			for _, y := range b.matches {
				pair.matches = append(pair.matches, x && y)
			}
		}
		return pair
	}
}

// loosened adds wildcards and or-patterns to a domain.
func loosened(plain domain) domain {
	return func(t *rapid.T) sample {
		p := plain(t)
		switch rapid.IntRange(0, 4).Draw(t, "form") {
		case 0, 1:
			return sample{"_", slices.Repeat([]bool{true}, len(p.matches))}
		case 2:
			other := plain(t)
			p.text = "(" + p.text + " | " + other.text + ")"
			for i, matched := range other.matches {
				p.matches[i] = p.matches[i] || matched
			}
		}
		return p
	}
}

func TestCoverageAgreesWithEnumeration(t *testing.T) {
	flag := loosened(booleans)
	patterns := pairs(loosened(options(flag)), loosened(pairs(flag, loosened(options(flag)))))
	for seed := range 400 {
		cases := rapid.SliceOfN(rapid.Custom(patterns), 1, 8).Example(seed)
		text := "function"
		var unused []int
		covered := make([]bool, len(cases[0].matches))
		for index, k := range cases {
			text += " | " + k.text + " -> ()"
			before := slices.Clone(covered)
			for i, matched := range k.matches {
				covered[i] = covered[i] || matched
			}
			if slices.Equal(before, covered) {
				unused = append(unused, index)
			}
		}
		analysis := analyse(t, "", text)
		if example, missing := analysis.Missing(); missing != slices.Contains(covered, false) {
			t.Fatalf("%s\ncovers %v, but the missing value is %q", text, covered, example)
		}
		var found []int
		for _, u := range analysis.Unused() {
			if !u.Alternative {
				found = append(found, u.Case)
			}
		}
		if !slices.Equal(found, unused) {
			t.Fatalf("%s\nhas the unused cases %v, not %v", text, unused, found)
		}
	}
}
