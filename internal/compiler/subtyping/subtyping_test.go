package subtyping

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// check checks text where the library's names are bound. Their types play no part.
func check(text string) *source.Diagnostic {
	ctx := types.NewCtx()
	env := ctx.InitialEnv()
	for name := range strings.FieldsSeq(`+ - * / mod = <> < > <= >= && || ^ not fst snd ignore
		print_int print_string print_endline print_newline string_of_int string_of_bool`) {
		env = env.Add(ctx.NewIdent(name, source.Span{}), &types.Value{Type: ctx.NewVar()})
	}
	items, err := syntax.ParseImplementation(source.NewFile("a.oml", text))
	if err == nil {
		_, err = Implementation(env, items)
	}
	d, _ := errors.AsType[*source.Diagnostic](err)
	return d
}

func eachRule(t testing.TB, f func(program, blamed, words string)) {
	data, err := os.ReadFile("testdata/rules.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		if line[0] != '#' {
			program, fault, _ := strings.Cut(strings.TrimSpace(line), "  ===  ")
			blamed, words, _ := strings.Cut(fault, " | ")
			f(program, blamed, words)
		}
	}
}

func TestRules(t *testing.T) {
	eachRule(t, func(program, blamed, words string) {
		switch d := check(program); {
		case d == nil && blamed != "":
			t.Errorf("%s is accepted", program)
		case d != nil && (blamed == "" || d.Span.Text() != blamed || !strings.Contains(d.Message, words)):
			t.Errorf("%s\n got %s: %s\nwant %s: %s", program, d.Span.Text(), d.Message, blamed, words)
		}
	})
}

func TestLimit(t *testing.T) {
	program := func(objects int) string {
		return "let id x = x\n" + strings.Repeat("let n = (id (object method m = 1 end))#m + 1\n", objects)
	}
	if d := check(program(200)); d != nil {
		t.Error(d)
	}
	if d := check(program(20_000)); d == nil || !strings.Contains(d.Message, fmt.Sprint("the limit is ", maxConstraints)) {
		t.Errorf("got %v, want the limit", d)
	}
}

// FuzzCheck checks that any text is accepted or refused at a place.
func FuzzCheck(f *testing.F) {
	eachRule(f, func(program, _, _ string) { f.Add(program) })
	f.Fuzz(func(t *testing.T, text string) {
		if d := check(text); d != nil && d.Span.IsZero() {
			t.Errorf("the error %v has no position", d)
		}
	})
}
