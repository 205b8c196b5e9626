package coverage_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/coverage"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

const declarations = `
type never = |
type colour = Red | Green | Blue
type point = { x : bool; y : bool }
type _ kind = Int : int kind | Bool : bool kind
type (_, _) eq = Refl : ('a, 'a) eq
type extensible = ..
type extensible += Only
module Hidden : sig type a type b end = struct type a = int type b = int end
`

// analyse checks an expression that is a function, and returns the analysis of its cases.
func analyse(t *testing.T, declarations, function string) *coverage.Match {
	t.Helper()
	items, err := syntax.ParseImplementation(source.NewFile("test.ml", declarations+";;"+function))
	if err != nil {
		t.Fatal(err)
	}
	checked, err := typing.Phrase(types.NewCtx().InitialEnv(), items, typing.Options{})
	if err != nil {
		t.Fatal(err)
	}
	x := checked.Items[len(checked.Items)-1].Desc.(*typed.Eval).Expr
	return coverage.New(x.Env, x.Type.Desc().(*types.Arrow).Param, x.Desc.(*typed.Function).Cases)
}

func TestMissing(t *testing.T) {
	for _, test := range []struct{ cases, missing string }{
		{"Red | Green | Blue -> ()", ""},
		{"Red | Blue -> ()", "Green"},
		{"Red | Green -> () | Blue when true -> ()", "Blue"},
		{"0 | 1 -> ()", "2"},
		{`"" -> ()`, `"1"`},
		{`'\000' .. '\255' -> ()`, ""},
		{`'\000' .. '\254' -> ()`, `'\255'`},
		{"[||] | [| _ |] -> ()", "[|_; _|]"},
		{"[] | [ _ ] -> ()", "_ :: _ :: _"},
		{"{ x = true; _ } | { y = true; _ } -> ()", "{x = false; y = false}"},
		{"lazy true -> ()", "lazy false"},
		{"Only -> ()", "_"},
		{"Not_found -> ()", "_"},
		{"`A | `B -> ()", ""},
		{"(`A : [ `A | `B ]) -> ()", "`B"},
		{"(`A : [> `A ]) -> ()", ""}, // the match closes the row
		{"(Int : int kind) -> ()", ""},
		{"(None : never option) -> ()", ""},
		{"(None : (int, bool) eq option) -> ()", ""},
		{"(None : (Hidden.a, Hidden.b) eq option) -> ()", "Some _"},
		{"(None : never lazy_t option) -> ()", "Some _"}, // it may raise when forced
		{"(None : never array option) -> ()", "Some _"},
		{"(None : (never * int) option) -> ()", ""},
	} {
		example, found := analyse(t, declarations, "function "+test.cases).Missing()
		if example != test.missing || found != (test.missing != "") {
			t.Errorf("%s\nmisses %q (%v), want %q", test.cases, example, found, test.missing)
		}
	}
}

func TestUnused(t *testing.T) {
	for _, test := range []struct {
		cases  string
		unused []string
	}{
		{"Red -> () | _ -> ()", nil},
		{"_ -> () | Red -> ()", []string{"Red"}},
		{"Red when true -> () | Red -> () | _ -> ()", nil},
		{"Red -> () | Green | Red | Blue -> ()", []string{"Red"}},
		{"0. -> () | -0. -> () | _ -> ()", []string{"-0."}},
		{"'a' .. 'z' -> () | 'q' -> () | _ -> ()", []string{"'q'"}},
		{"(Int : int kind) -> () | _ -> ()", []string{"_"}},
	} {
		var unused []string
		for _, u := range analyse(t, declarations, "function "+test.cases).Unused() {
			unused = append(unused, u.Span.Text())
		}
		if !slices.Equal(unused, test.unused) {
			t.Errorf("%s\nhas the unused parts %q, want %q", test.cases, unused, test.unused)
		}
	}
}

// Lowering leaves out the last test of a match that misses nothing, so an
// analysis that gives up must answer that a value may be missed.
func TestAnAnalysisThatGivesUpReportsAMissingValue(t *testing.T) {
	// Each pigeon is in a hole, and no hole has two: every assignment breaks a rule.
	const holes, pigeons = 9, 10
	var cases []string
	rule := func(value string, columns ...int) {
		row := slices.Repeat([]string{"_"}, holes*pigeons)
		for _, column := range columns {
			row[column] = value
		}
		cases = append(cases, fmt.Sprintf("(%s) -> ()", strings.Join(row, ", ")))
	}
	for pigeon := range pigeons {
		var places []int
		for hole := range holes {
			places = append(places, pigeon*holes+hole)
			for other := range pigeon {
				rule("true", other*holes+hole, pigeon*holes+hole)
			}
		}
		rule("false", places...)
	}
	example, found := analyse(t, "", "function "+strings.Join(cases, " | ")).Missing()
	if !found || !strings.Contains(example, "too intricate") {
		t.Errorf("the missing value is %q (%v)", example, found)
	}
}
