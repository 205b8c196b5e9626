package generate

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// This file makes programs whose values pass through polymorphic code, to test what a debugger
// prints. Each value travels with a function that prints it, so the program can say what the
// value is even where its type is a variable.

// Probe is in each line of a polymorphic program that prints the variable "probed". The
// printed line starts with Said.
const (
	Probe = "say ("
	Said  = "said: "
)

// A datum is an expression and one for its printer. Only a closed one has its type spelt out.
type datum struct{ value, printer, spelling string }

type polymorphic struct {
	*rand.Rand
	out   strings.Builder
	token *regexp.Regexp
	data  []datum // the variables in scope
	// uses are the statements that use what has been defined so far.
	uses  []string
	names int
}

// Polymorphic returns the polymorphic program of a seed.
func Polymorphic(seed uint64) string {
	g := &polymorphic{Rand: rand.New(rand.NewPCG(seed, 1)), token: regexp.MustCompile(`[$%#][A-C]|@\w|\{\{.*?\}\}|\^\^|!!`)}
	g.out.WriteString(polymorphicPrelude)
	const oneInCasts = 10
	if g.IntN(oneInCasts) == 0 {
		g.uses = append(g.uses, castingStatement)
	}
	for range 3 + g.IntN(4) {
		d := oneOf(g.Rand, polymorphicDefinitions())
		names := map[string]string{}
		g.expand(d.text, names, 2)
		g.out.WriteString("\n")
		for _, use := range d.uses {
			g.uses = append(g.uses, regexp.MustCompile(`@\w`).ReplaceAllStringFunc(use, func(token string) string {
				if name, isDefined := names[token]; isDefined {
					return name
				}
				return token
			}))
		}
	}
	for range 4 {
		g.out.WriteString("let () = ")
		g.expand(oneOf(g.Rand, g.uses), map[string]string{}, 2)
		g.out.WriteString("\n")
	}
	return g.out.String()
}

func oneOf[T any](r *rand.Rand, choices []T) T { return choices[r.IntN(len(choices))] }

// expand writes a template, whose notation is described in polymorphic_grammar.go.
func (g *polymorphic) expand(template string, names map[string]string, depth int) {
	outer := g.data
	chosen := map[byte]datum{}
	choose := func(letter byte) datum {
		if _, isChosen := chosen[letter]; !isChosen {
			needsSpelling := strings.Contains(template, "#"+string(letter))
			chosen[letter] = g.datum(outer, needsSpelling, 2)
		}
		return chosen[letter]
	}
	replace := func(token string) string {
		switch token[0] {
		case '$':
			return choose(token[1]).value
		case '%':
			return choose(token[1]).printer
		case '#':
			return choose(token[1]).spelling
		}
		if names[token] == "" {
			g.names++
			names[token] = fmt.Sprint(token[1:], g.names)
		}
		return names[token]
	}
	written := 0
	for _, at := range g.token.FindAllStringIndex(template, -1) {
		g.out.WriteString(template[written:at[0]])
		written = at[1]
		switch token := template[at[0]:at[1]]; token[0] {
		case '{':
			value, printer, _ := strings.Cut(g.token.ReplaceAllStringFunc(token[2:len(token)-2], replace), ":")
			g.data = append(g.data[:len(g.data):len(g.data)], datum{value: value, printer: printer})
		case '^':
			g.data = outer
		case '!':
			g.body(depth)
		default:
			g.out.WriteString(replace(token))
		}
	}
	g.out.WriteString(template[written:])
	g.data = outer
}

// body writes some statements. The last is often in tail position.
func (g *polymorphic) body(depth int) {
	g.out.WriteString("(")
	probed := g.datum(g.data, false, 1)
	if len(g.data) > 0 && g.IntN(2) == 0 {
		probed = g.data[len(g.data)-1]
	}
	fmt.Fprintf(&g.out, "let probed = %s in\n%s%s false probed)\n", probed.value, Probe, probed.printer)
	for range g.IntN(1 + depth) {
		statements := polymorphicStatements()
		if len(g.uses) > 0 && g.IntN(2) == 0 {
			statements = g.uses
		}
		g.out.WriteString("; (")
		g.expand(oneOf(g.Rand, statements), map[string]string{}, depth-1)
		g.out.WriteString(")")
	}
	g.out.WriteString(")")
}

// datum makes a value from the variables in scope, or from constants if it is to be closed.
func (g *polymorphic) datum(scope []datum, isClosed bool, depth int) datum {
	if depth == 0 || g.IntN(3) > 0 {
		if isClosed || len(scope) == 0 || g.IntN(8) == 0 {
			return oneOf(g.Rand, closedData())
		}
		return oneOf(g.Rand, scope)
	}
	wrapper := oneOf(g.Rand, dataWrappers())
	a, b := g.datum(scope, isClosed, depth-1), g.datum(scope, isClosed, depth-1)
	fill := strings.NewReplacer(
		"$A", a.value, "%A", a.printer, "#A", a.spelling,
		"$B", b.value, "%B", b.printer, "#B", b.spelling)
	return datum{fill.Replace(wrapper.value), fill.Replace(wrapper.printer), fill.Replace(wrapper.spelling)}
}
