package dialect_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/dialect/sigma"
	"github.com/omlvm/omlvm/internal/compiler/dialect/sigma/reduce"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/vm"
)

// trace returns the lines of the reduction of a text's last term, without their prefixes.
func trace(t *testing.T, text string, maxSteps int64) ([]string, error) {
	t.Helper()
	terms, err := sigma.Expand(source.NewFile("test.sigma", text))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	var out strings.Builder
	err = reduce.Trace(&out, terms[len(terms)-1].Term, maxSteps)
	var lines []string
	for line := range strings.Lines(out.String()) {
		lines = append(lines, strings.TrimSpace(strings.TrimPrefix(line, "⇝")))
	}
	return lines, err
}

func TestReductions(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"[];", "[]"},
		{"1 + 2 * 3 - (0 - 4);", "(1 + (2 * 3)) - (0 - 4) | (1 + 6) - (0 - 4) | 7 - (0 - 4) | 7 - -4 | 11"},
		{"if 1 < 2 then 1 + 1 else 1 / 0;", "if 1 < 2 then 1 + 1 else 1 / 0 | if true then 1 + 1 else 1 / 0 | 1 + 1 | 2"},
		{"(if false then [] else [a = 1]).a;", "(if false then [] else [a = 1]).a | [a = 1].a | 1"},
		{"4611686018427387903 + 1;", "4611686018427387903 + 1 | -4611686018427387904"},
		{"[b = 1, a = 2].b := 1 + 2;", "[b = 1, a = 2].b := 1 + 2 | [b = 1 + 2, a = 2]"},
		{"[o = [a = 1]].o.a ⇐ ς(s) s;", "[o = [a = 1]].o.a ⇐ ς(s) s | [a = 1].a ⇐ ς(s) s | [a = ς(s) s]"},
		// A binder hides a definition, and an outer binder.
		{"x ≜ 1; [a = ς(x) [b = ς(x) x, c = x], d = x].a;", "[a = ς(x) [b = ς(x) x, c = x], d = 1].a | [b = ς(x) x, c = [a = ς(x) [b = ς(x) x, c = x], d = 1]]"},
		{"λx. [a = ς(x) x, b = x];", "[arg = ς(x) x.arg, val = ς(x) [a = ς(x) x, b = x.arg]]"},
		{"λ(n : Int) 1;", "[arg = ς(n) n.arg, val = ς(n) 1]"},
		{"[].a := 1;", "[].a := 1 | stuck: no label a"},
		{"1.a;", "1.a | stuck: no label a"},
		{"true + (1 + 1);", "true + (1 + 1) | true + 2 | stuck: an operand of + is not an integer"},
		{"if 0 then 1 else 2;", "if 0 then 1 else 2 | stuck: the condition is not a boolean"},
		{"1 % 0;", "1 % 0 | stuck: division by zero"},
	} {
		lines, err := trace(t, test.text, 10)
		if got := strings.Join(lines, " | "); got != test.want || (err != nil) != strings.Contains(test.want, "stuck") {
			t.Errorf("%s\n got %s, error %v\nwant %s", test.text, got, err, test.want)
		}
	}
}

func TestReductionLimits(t *testing.T) {
	doubling := "d0 ≜ 1;"
	for i := range 100 {
		doubling += fmt.Sprintf("d%d ≜ d%d + d%[2]d;", i+1, i)
	}
	for _, test := range []struct {
		text     string
		maxSteps int64
		lines    int
		err      error
	}{
		{"1 + 2 + 3;", 2, 3, nil},
		{"1 + 2 + 3;", 1, 2, reduce.ErrTooManySteps},
		{"[l = ς(x) x.l].l;", 50, 51, reduce.ErrTooManySteps},
		{doubling + "d100;", 10, 0, reduce.ErrTooLarge},
		{doubling + "d0;", 10, 1, nil},
		{"[l = ς(x) x" + strings.Repeat(" + x", 1000) + "].l;", 10, 1, reduce.ErrTooLarge},
	} {
		lines, err := trace(t, test.text, test.maxSteps)
		if len(lines) != test.lines || !errors.Is(err, test.err) {
			t.Errorf("%.40s: got %d lines and %v, want %d and %v", test.text, len(lines), err, test.lines, test.err)
		}
	}
}

// A termMaker writes random closed terms. Most operands are of the kind that is wanted of them,
// and all objects have the same labels, so that most terms have a value.
type termMaker struct{ *rand.Rand }

// binders says of each name in scope whether it stands for an object or for an integer.
type binders map[string]bool

func (g termMaker) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

// under writes a binder, and a body in its scope.
func (g termMaker) under(scope binders, isObject bool, body func(binders, int) string, depth int) string {
	name := g.pick("x", "y")
	inner := binders{"x": scope["x"], "y": scope["y"], name: isObject}
	return "(" + name + ") " + body(inner, depth)
}

func (g termMaker) component(scope binders, body func(binders, int) string, depth int, field, method string) string {
	if g.IntN(2) == 0 {
		return field + body(scope, depth)
	}
	return method + "ς" + g.under(scope, true, body, depth)
}

func (g termMaker) integer(scope binders, depth int) string {
	name := g.pick("x", "y")
	switch {
	case depth <= 0 && scope[name]:
		return name + g.pick(".a", ".b")
	case depth <= 0:
		return g.pick(name, name, "0", "2", "7", "4611686018427387903")
	case g.IntN(60) == 0:
		return g.pick("true", "[]", "[].a", "([].a := 1)")
	}
	depth -= 1 + g.IntN(2)
	switch g.IntN(4) {
	case 0:
		return "(" + g.integer(scope, depth) + g.pick(" + ", " - ", " - ", " * ", " / ", " % ") + g.integer(scope, depth) + ")"
	case 1:
		condition := g.integer(scope, depth) + g.pick(" < ", " == ") + g.integer(scope, depth)
		return "(if " + condition + " then " + g.integer(scope, depth) + " else " + g.integer(scope, depth) + ")"
	case 2:
		return "(λ" + g.under(scope, false, g.integer, depth) + ")(" + g.integer(scope, depth) + ")"
	}
	return g.object(scope, depth) + g.pick(".a", ".b")
}

func (g termMaker) object(scope binders, depth int) string {
	if depth <= 0 {
		if name := g.pick("x", "y"); scope[name] {
			return name
		}
		return "cell"
	}
	depth -= 1 + g.IntN(2)
	switch g.IntN(4) {
	case 0:
		return "(" + g.object(scope, depth) + g.pick(".a", ".b") + g.component(scope, g.integer, depth, " := ", " ⇐ ") + ")"
	case 1:
		return "(" + g.object(scope, depth) + ".o" + g.component(scope, g.object, depth, " := ", " ⇐ ") + ")"
	case 2:
		return g.object(scope, depth) + ".o"
	}
	return "[o" + g.component(scope, g.object, depth, " = ", " = ") + ", b" + g.component(scope, g.integer, depth, " = ", " = ") +
		", a = " + g.integer(scope, depth) + "]"
}

// TestReduceAgreesWithRun also runs a line from the middle of each reduction, which must give the same.
func TestReduceAgreesWithRun(t *testing.T) {
	const definitions = "x ≜ 3; y ≜ 0 - 5; cell ≜ [a = 1, b = ς(s) s.a * 2, o = ς(s) s.a := s.b + 1];"
	negative := regexp.MustCompile(`-(\d+)`)
	g := termMaker{rand.New(rand.NewPCG(16, 11))}
	values, stuck := 0, 0
	for range 150 {
		text := definitions + g.integer(binders{}, 7) + ";"
		lines, err := trace(t, text, 300)
		isStuck := errors.Is(err, reduce.ErrStuck)
		switch {
		case isStuck:
			stuck++
		case err == nil:
			values++
		default:
			continue
		}
		// The least integer has no literal even after "0 -", so the subtraction starts from -1.
		middle := negative.ReplaceAllStringFunc(lines[(len(lines)-1)/2], func(n string) string {
			var value int64
			_, _ = fmt.Sscan(n, &value)
			return fmt.Sprintf("(0 - 1 - %d)", -(value + 1))
		})
		last := lines[len(lines)-1]
		for engine, program := range map[vm.Engine]string{vm.Auto: text, vm.Interp: text + middle + ";"} {
			output, failure := run(t, "sigma", program, vm.Config{Engine: engine}, nil)
			if !agrees(last, isStuck, output, failure) {
				t.Errorf("%s\nreduces to %s\nbut prints %q, error %v", program, last, output, failure)
			}
		}
	}
	if values < 60 || stuck < 10 {
		t.Errorf("only %d terms have a value and %d are stuck", values, stuck)
	}
}

// agrees reports whether each line of a run's output, or else its failure, is what a reduction ends with.
func agrees(last string, isStuck bool, output string, failure error) bool {
	if isStuck {
		exception, raised := errors.AsType[*vm.Exception](failure)
		words := strings.Fields(strings.ReplaceAll(last, "division by zero", "Division_by_zero"))
		return raised && strings.Contains(exception.Text, strings.Join(words[max(1, len(words)-3):], " "))
	}
	if strings.HasPrefix(last, "[o") || strings.HasPrefix(last, "[a") {
		last = "[a, b, o]"
	}
	return failure == nil && output != "" && strings.ReplaceAll(output, last+"\n", "") == ""
}
