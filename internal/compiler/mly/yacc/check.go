package yacc

import (
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Check refuses a grammar whose parts do not fit together, and numbers the symbols.
func (g *Grammar) Check() {
	for _, s := range g.symbols {
		if s.role == undefined {
			panic(g.undefinedSymbol(s))
		}
	}
	if len(g.tokens()) == 0 {
		panic(source.Errorf(g.mark, "This grammar has no %%token declaration."))
	}
	if len(g.starts) == 0 {
		panic(source.Errorf(g.mark, "This grammar has no %%start declaration."))
	}
	for _, s := range g.starts {
		if s.isTerminal() {
			panic(source.Errorf(s.mention, "The start symbol %s is a terminal.", s.name))
		}
		if s.typ.IsZero() {
			panic(source.Errorf(s.mention, "The start symbol %s needs a %%type declaration.", s.name))
		}
	}
	for _, p := range g.productions {
		p.checkDollars()
	}
	g.number()
}

func (g *Grammar) undefinedSymbol(s *symbol) *source.Diagnostic {
	var defined []string
	for _, other := range g.symbols {
		if other.role != undefined {
			defined = append(defined, other.name)
		}
	}
	return source.Errorf(s.mention, "The symbol %s is not a token, and has no rule.", s.name).Suggest(s.name, defined)
}

func (p *production) checkDollars() {
	for _, dollar := range p.values {
		n, err := strconv.Atoi(dollar.Text()[1:])
		if err != nil || dollar.Text()[1] == '0' || n > len(p.right) {
			panic(source.Errorf(dollar, "This production has no symbol %s: it has %d, counted from 1.",
				dollar.Text(), len(p.right)))
		}
		if s := p.right[n-1]; !s.hasValue() {
			panic(source.Errorf(dollar, "%s is the terminal %s, which has no value.", dollar.Text(), s.name))
		}
	}
}

// number puts the terminals first. Both kinds stay in the order of their first mentions.
func (g *Grammar) number() {
	var terminals, nonterminals []*symbol
	for _, s := range g.symbols {
		if s.isTerminal() {
			terminals = append(terminals, s)
		} else {
			nonterminals = append(nonterminals, s)
		}
	}
	g.symbols, g.terminals = slices.Concat(terminals, nonterminals), len(terminals)
	for i, s := range g.symbols {
		s.number = lr.Symbol(i)
	}
}

// tokens returns the constructors of the type token.
func (g *Grammar) tokens() []*symbol {
	return slices.DeleteFunc(slices.Clone(g.symbols), func(s *symbol) bool { return s.role != token })
}
