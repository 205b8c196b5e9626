package syntax

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// eachPair calls f on the two sides of each "left  ===  right" line of the files that match.
func eachPair(t testing.TB, pattern string, f func(file, left, right string)) {
	files, _ := filepath.Glob(filepath.Join("testdata", pattern))
	if len(files) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(data)) {
			left, right, _ := strings.Cut(strings.TrimSpace(line), "  ===  ")
			f(file, left, right)
		}
	}
}

func parseText(name, text string) ([]StructureItem, *source.Diagnostic) {
	items, err := ParseImplementation(source.NewFile(name, text))
	d, _ := errors.AsType[*source.Diagnostic](err)
	return items, d
}

func TestPrecedenceAndSugar(t *testing.T) {
	ignored := []cmp.Option{
		cmpopts.IgnoreTypes(source.Span{}), cmpopts.IgnoreFields(ExprFun{}, "Continues"), cmpopts.IgnoreFields(ModuleStruct{}, "Unit"),
	}
	eachPair(t, "equivalent.*", func(file, left, right string) {
		got, leftErr := parseText(file, left)
		want, rightErr := parseText(file, right)
		if leftErr != nil || rightErr != nil {
			t.Errorf("%s: %v, %v", left, leftErr, rightErr)
		} else if diff := cmp.Diff(want, got, ignored...); diff != "" {
			t.Errorf("%s does not parse as %s:\n%s", left, right, diff)
		}
	})
}

func TestSyntacticArity(t *testing.T) {
	for text, want := range map[string]bool{
		"fun x y -> e":                       true,
		"fun x (type a) y -> e":              true,
		"fun x -> function _ -> e":           true,
		"fun x : t -> function _ -> e":       true,
		"fun x (type a) -> function _ -> e":  true,
		"fun x -> fun y -> e":                false,
		"fun x (type a) -> e":                false,
		"fun x -> (function _ -> e)":         false,
		"fun x -> (function _ -> e : t)":     false,
		"fun x -> begin function _ -> e end": false,
		"fun x -> function_of x":             false,
		"fun x : t -> (function _ -> e)":     false,
	} {
		e, err := ParseExpr(source.NewFile("a.ml", text))
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if got := e.(*ExprFun).Continues; got != want {
			t.Errorf("%s: Continues is %v", text, got)
		}
	}
}

func TestErrors(t *testing.T) {
	eachPair(t, "errors.*", func(file, text, want string) {
		place, message, _ := strings.Cut(want, " ")
		_, d := parseText(file, text)
		if d == nil || fmt.Sprintf("%d-%d", d.Span.Start, d.Span.End) != place || !strings.Contains(d.Message, message) {
			t.Errorf("%s\n got %v\nwant %s", text, d, want)
		}
	})
}

func TestLiterals(t *testing.T) {
	for text, want := range map[string]Constant{
		"1_000":                 {Int: 1000},
		"0b101":                 {Int: 5},
		"-4611686018427387904":  {Int: math.MinInt64 / 2},
		"0x7fff_ffff_ffff_ffff": {Int: -1},
		"0xffffffffl":           {Kind: Int32Constant, Int: -1},
		"-9223372036854775808L": {Kind: Int64Constant, Int: math.MinInt64},
		"0o17n":                 {Kind: NativeintConstant, Int: 15},
		"1e3":                   {Kind: FloatConstant, Float: 1000},
		"0x1.8":                 {Kind: FloatConstant, Float: 1.5},
		"-.0x1p-1":              {Kind: FloatConstant, Float: -0.5},
		"1e999":                 {Kind: FloatConstant, Float: math.Inf(1)},
	} {
		e, err := ParseExpr(source.NewFile("a.ml", text))
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		got := e.(*ExprConstant).Value
		if got.Text = ""; got != want {
			t.Errorf("%s is %+v, want %+v", text, got, want)
		}
	}
}

func TestSpans(t *testing.T) {
	e, err := ParseExpr(source.NewFile("a.ml", "f (a + b) M.x#m (- y) { r with z } !s.t"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, arg := range e.(*ExprApply).Args {
		got = append(got, arg.Value.Pos().Text())
	}
	if diff := cmp.Diff([]string{"(a + b)", "M.x#m", "(- y)", "{ r with z }", "!s.t"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestIgnoredLinesAndUnicodeNames(t *testing.T) {
	items, d := parseText("a.ml", "#!/usr/bin/env omlvm\n# 3 \"a.mll\"\nlet égal = Égaux")
	if d != nil {
		t.Fatal(d)
	}
	b := items[0].(*ItemLet).Bindings[0]
	if b.Pattern.(*PatVar).Name != "égal" || b.Expr.(*ExprConstruct).Name.Name != "Égaux" {
		t.Errorf("got %+v", b)
	}
}

func TestLimits(t *testing.T) {
	const million = 1_000_000
	nested := func(before, inner, after string, n int) string {
		return strings.Repeat(before, n) + inner + strings.Repeat(after, n)
	}
	accepted := []string{
		nested("(", "1", ")", MaxNesting),
		nested("object method m = ", "1", " end", MaxObjectNesting),
		nested("let x = 1 in ", "x", "", MaxChain),
		nested("if a then b else ", "c", "", MaxChain),
		nested("1 + ", "1", "", MaxChain),
		nested("1 :: ", "[]", "", MaxChain),
		"[" + nested("a.b + 1;", "", "", 2*MaxChain) + "]",
		nested("f a.b; ", "()", "", 2*MaxChain),
		nested("let f x = x.a\n", "", "", 2*MaxChain),
	}
	for _, text := range accepted {
		if _, d := parseText("a.ml", text); d != nil {
			t.Errorf("%.30s...: %v", text, d)
		}
	}
	refused := []string{
		nested("(", "", "", million), nested("[", "", "", million), nested("! ", "", "", million),
		nested("1 + ", "1", "", million), nested("- ", "x", "", million), nested("", "a", ".b", million),
		nested("A.", "x", "", million), nested("fun x -> ", "x", "", million), nested("[%a ", "", "", million),
		nested("object method m = ", "", "", million), nested("module M = struct ", "", "", million),
		"let f " + nested("x ", "= 1", "", million), "let " + nested("Some ", "x = 1", "", million),
		"let " + nested("A | ", "A = 1", "", million), "type t = " + nested("(", "", "", million),
		"type t = " + nested("a -> ", "a", "", million), "type t = " + nested("a ", "", "", million),
		"module M = " + nested("", "F", "(X)", million), "class c = " + nested("(", "", "", million),
	}
	for _, text := range refused {
		if _, d := parseText("a.ml", text); d == nil || !strings.Contains(d.Message, "the limit is") {
			t.Errorf("%.30s...: got %v, want a limit", text, d)
		}
	}
}

func TestPhrases(t *testing.T) {
	file := source.NewFile("top", "module M = struct let x = 1;; end;; let = “ ;; #use \"a.ml\";; \";;\";; let y = 2")
	var got []string
	for offset := 0; offset < len(file.Text); {
		phrase, next, err := ParsePhrase(file, offset, true)
		switch d, _ := errors.AsType[*source.Diagnostic](err); {
		case d != nil:
			got = append(got, fmt.Sprint("error, incomplete: ", d.Incomplete))
		case phrase.Directive != nil:
			got = append(got, phrase.Directive.Name.Text+" "+phrase.Directive.Constant.Text)
		default:
			got = append(got, phrase.Span.Text())
		}
		offset = next
	}
	want := []string{"module M = struct let x = 1;; end;;", "error, incomplete: false", "use a.ml", `";;";;`, "error, incomplete: true"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// FuzzParse checks that any text gives a tree or a diagnostic that can be rendered.
func FuzzParse(f *testing.F) {
	eachPair(f, "*ml", func(file, left, _ string) { f.Add(left, IsObjective(source.NewFile(file, ""))) })
	f.Fuzz(func(t *testing.T, text string, objective bool) {
		file := source.NewFile(map[bool]string{false: "a.ml", true: "a.oml"}[objective], text)
		check := func(err error) {
			if d, ok := errors.AsType[*source.Diagnostic](err); err != nil && (!ok || !strings.HasPrefix(d.Render(source.Style{}), "File")) {
				t.Errorf("the error %v has no position", err)
			}
		}
		_, err := ParseImplementation(file)
		check(err)
		_, err = ParseInterface(file)
		check(err)
		for offset := 0; offset < len(text); {
			_, next, err := ParsePhrase(file, offset, false)
			if check(err); next <= offset {
				t.Fatalf("no progress at offset %d", offset)
			}
			offset = next
		}
	})
}
