package ssa

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A testGraph is a graph whose blocks and values have names.
type testGraph struct {
	*Graph
	t     *testing.T
	block map[string]*Block
	value map[string]*Value
}

// parse builds a graph from a text much like a dump, in which a semicolon also ends a line:
//
//	LABEL: [cold] [xFREQUENCY] [handler LABEL]
//	[NAME =] OP [COND] [[AUX]] [FLAG...] [ARGUMENT...] [-> LABEL...]
//
// The first letter of a name gives its representation. An argument is a name or a
// constant word. An allocation gets the header that fits it.
func parse(t *testing.T, text string) testGraph {
	t.Helper()
	g := testGraph{&Graph{}, t, map[string]*Block{}, map[string]*Value{}}
	g.Reset()
	g.Cells, g.Handlers = 1, 2
	var b *Block
	argNames := map[*Value][]string{}
	for line := range strings.Lines(strings.ReplaceAll(text, ";", "\n")) {
		words := strings.Fields(line)
		switch {
		case len(words) == 0:
		case strings.HasSuffix(words[0], ":"):
			b = g.parseBlock(words)
		default:
			v, names := g.parseValue(b, words)
			argNames[v] = names
		}
	}
	for v := range g.all {
		for _, name := range argNames[v] {
			v.Args = append(v.Args, g.argument(name))
		}
		if v.Op.Allocates() && v.Aux == 0 {
			v.Aux = fittingHeader(v)
		}
	}
	return g
}

func fittingHeader(v *Value) int64 {
	switch {
	case v.Op == Alloc:
		return int64(heap.MakeHeader(0, len(v.Args)))
	case v.Args[0].Rep == Float:
		return int64(heap.MakeHeader(code.TagFloat, 1))
	default:
		return int64(heap.MakeHeader(code.TagInt64, 1))
	}
}

func (g testGraph) blockNamed(name string) *Block {
	if g.block[name] == nil {
		g.block[name] = g.NewBlock()
	}
	return g.block[name]
}

func (g testGraph) argument(name string) *Value {
	if n, err := strconv.ParseInt(name, 10, 64); err == nil {
		return g.Constant(Const, n)
	}
	if g.value[name] == nil {
		g.t.Fatalf("%s is not defined", name)
	}
	return g.value[name]
}

func (g testGraph) parseBlock(words []string) *Block {
	b := g.blockNamed(strings.TrimSuffix(words[0], ":"))
	g.Place(b)
	b.Frequency = 1
	for i, word := range words {
		if frequency, err := strconv.ParseFloat(strings.TrimPrefix(word, "x"), 32); err == nil {
			b.Frequency = float32(frequency)
		} else if word == "cold" {
			b.Cold, b.Frequency = true, 0
		} else if word == "handler" {
			b.Handler = g.blockNamed(words[i+1])
		}
	}
	return b
}

// parseValue adds a value to b, and returns the names of its arguments.
func (g testGraph) parseValue(b *Block, words []string) (v *Value, argNames []string) {
	v = g.NewValue(b, 0, Nothing, 0)
	if len(words) > 2 && words[1] == "=" && g.opNamed(words[0]) < 0 {
		v.Rep = Rep(strings.IndexByte("_vwf", words[0][0]))
		g.value[words[0]] = v
		words = words[2:]
	}
	if g.opNamed(words[0]) < 0 {
		g.t.Fatalf("%s is not an operation", words[0])
	}
	v.Op = Op(g.opNamed(words[0]))
	if v.Op == Phi {
		b.Phis = append(b.Phis, v)
	} else {
		b.Values = append(b.Values, v)
	}
	flags := map[string]Flags{"initial": Initial, "tail": Tail, "speculative": Speculative, "keeps_trace": KeepsTrace}
	for i, word := range words[1:] {
		cond := slices.IndexFunc(condTable[:], func(row condInfo) bool { return row.name == word })
		switch {
		case word == "->":
			for _, label := range words[i+2:] {
				g.Link(b, g.blockNamed(label))
			}
			return v, argNames
		case cond >= 0:
			v.Cond = Cond(cond)
		case word[0] == '[':
			v.Aux, _ = strconv.ParseInt(strings.Trim(word, "[]"), 10, 64)
		case flags[word] != 0:
			v.Flags |= flags[word]
		default:
			argNames = append(argNames, word)
		}
	}
	return v, argNames
}

func (testGraph) opNamed(name string) int {
	return slices.IndexFunc(opTable[:], func(row opInfo) bool { return row.name == name })
}

// optimise runs every pass, with the verifier.
func (g testGraph) optimise() testGraph {
	g.t.Helper()
	if err := g.Prepare(Options{Optimise: true, Check: true}); err != nil {
		g.t.Fatalf("%v\n%v", err, g)
	}
	return g
}

// expect checks the operations of some blocks. Each text is a label, a colon, and the
// names of all that block's operations but the last.
func (g testGraph) expect(blocks ...string) {
	g.t.Helper()
	for _, text := range blocks {
		label, want, _ := strings.Cut(text, ":")
		b := g.block[label]
		var got []string
		for _, v := range slices.Concat(b.Phis, b.Values[:len(b.Values)-1]) {
			if v.Op != Lookout {
				got = append(got, v.Op.String())
			}
		}
		if !slices.Equal(got, strings.Fields(want)) {
			g.t.Errorf("%s (%v) has %v, want [%s], in:\n%v", label, b, got, strings.TrimSpace(want), g)
		}
	}
}
