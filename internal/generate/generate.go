// Package generate makes random well-typed programs from a seed, to compare the
// engines with each other and with OCaml.
//
// A program defines globals, functions and classes, and then runs each of them for some
// rounds. The rounds go through three phases, which the code can test. So code that has
// become hot goes on to take new branches, meet new closures and classes, find that two
// names are one block, and raise.
//
// Most programs also use effects and threads: see effects.go.
//
// Polymorphic makes another kind of program, for the debugger: see polymorphic.go.
//
// Invariants:
//   - A seed fixes its program.
//   - A program ends, since every loop is bounded and code calls only what precedes it.
//   - Its output does not depend on what the language leaves open, but for the order of
//     evaluation and the effect of casts, which are those of OCaml's bytecode.
package generate

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// roundsInAPhase is how often a program runs each piece of code before it changes behaviour.
const roundsInAPhase = 4

const phases = 3

type generator struct {
	*rand.Rand
	out strings.Builder
	grammar
	token *regexp.Regexp
	// scope holds the templates that enclosing bindings make available.
	scope []production
	names int
}

// A production is a template for an expression of a type. In a template:
//
//	$int     an expression of that type; T is the template's own type, and U any one
//	@a:int   binds a fresh variable, which later expressions may use
//	@a       that variable again
//	~        ends the scope of the template's variables so far
//	%T       the ML spelling of a type
type production struct{ result, template string }

// Program returns the program of a seed.
func Program(seed uint64) string {
	g := &generator{
		Rand: rand.New(rand.NewPCG(seed, 0)), grammar: newGrammar(UsesEffects(seed)),
		token: regexp.MustCompile(`\$\w+|@[a-z](:\w+)?|~|%[TU]`),
	}
	g.out.WriteString(prelude)
	around := ""
	if UsesEffects(seed) {
		g.out.WriteString(effectsPrelude)
		around = "served @@ fun () -> "
	}
	for range 4 + g.IntN(10) {
		switch g.IntN(5) {
		case 0:
			g.class()
		case 1:
			g.global()
		default:
			g.function()
		}
	}
	for _, p := range g.scope {
		g.write("let () = for round = 0 to %d do phase := round / %d; ", phases*roundsInAPhase-1, roundsInAPhase)
		g.write("try %sshow_%s (", around, p.result)
		g.within([]production{{"int", "round"}}, func() { g.expand(p, 2) })
		g.write(") with e -> show_exn e done\n")
	}
	g.write("let () = show_int !trace\n")
	return g.out.String()
}

func (g *generator) write(format string, args ...any) { fmt.Fprintf(&g.out, format, args...) }

func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func pick[T any](g *generator, choices []T) T { return choices[g.IntN(len(choices))] }

func (g *generator) within(added []production, body func()) {
	outer := g.scope
	g.scope = append(outer[:len(outer):len(outer)], added...)
	body()
	g.scope = outer
}

// expr writes an expression of a type, no deeper than depth.
func (g *generator) expr(result string, depth int) {
	var local []production
	for _, p := range g.scope {
		if p.result == result && (depth > 0 || !strings.Contains(p.template, "$")) {
			local = append(local, p)
		}
	}
	switch roll := g.IntN(100); {
	case len(local) > 0 && (roll < 30 || depth <= 0 && roll < 80):
		g.expand(local[max(g.IntN(len(local)), g.IntN(len(local)))], depth)
	case depth <= 0 || roll < 35:
		g.write("(%s)", pick(g, g.types[result].literals))
	case roll < 75:
		g.expand(production{result, pick(g, g.types[result].operations)}, depth)
	case roll < 82:
		g.match(result, depth)
	default:
		g.expand(production{result, pick(g, g.anyType)}, depth)
	}
}

func (g *generator) expand(p production, depth int) {
	types := map[string]string{"T": p.result, "U": pick(g, g.typeNames)}
	resolve := func(name string) string { return cmp.Or(types[name], name) }
	variables, outer, done := map[byte]string{}, len(g.scope), 0
	g.out.WriteByte('(')
	for _, at := range g.token.FindAllStringIndex(p.template, -1) {
		g.out.WriteString(p.template[done:at[0]])
		token := p.template[at[0]:at[1]]
		switch done = at[1]; token[0] {
		case '$':
			g.expr(resolve(token[1:]), depth-1)
		case '%':
			g.out.WriteString(g.types[types[token[1:]]].spelling)
		case '~':
			g.scope = g.scope[:outer]
		default:
			if variables[token[1]] == "" {
				variables[token[1]] = g.fresh("v")
			}
			g.out.WriteString(variables[token[1]])
			if _, kind, binds := strings.Cut(token, ":"); binds {
				g.scope = append(g.scope, production{resolve(kind), variables[token[1]]})
			}
		}
	}
	g.write("%s)", p.template[done:])
	g.scope = g.scope[:outer]
}

func (g *generator) global() {
	name, result := g.fresh("g"), pick(g, g.typeNames)
	g.write("let %s : %s = try ", name, g.types[result].spelling)
	g.expr(result, 3)
	g.write(" with _ -> (%s)\n", g.types[result].literals[0])
	g.scope = append(g.scope, production{result, name})
}

func (g *generator) function() {
	name, result := g.fresh("f"), pick(g, g.typeNames)
	g.write("let %s", name)
	params, arguments := g.parameters(1 + g.IntN(1+g.IntN(9)))
	g.write(" : %s =\n  ", g.types[result].spelling)
	g.within(params, func() { g.expr(result, 2+g.IntN(5)) })
	g.write("\n")
	g.scope = append(g.scope, production{result, name + arguments})
}

// parameters writes some, and returns them with a template for their arguments.
func (g *generator) parameters(count int) (params []production, arguments string) {
	for range count {
		p := production{pick(g, g.typeNames), g.fresh("p")}
		g.write(" (%s : %s)", p.template, g.types[p.result].spelling)
		params, arguments = append(params, p), arguments+" $"+p.result
	}
	return params, arguments
}
