package menhir

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Inlining. A production that uses %inline symbols stands for a production for each way of
// choosing one of theirs. The choices are kept as a tree, since all their actions are to be run.

const (
	// maxInlined bounds the nodes of all the trees, with each counted as often as it is used.
	maxInlined = 1_000_000
	// maxInlineDepth bounds a chain of %inline symbols that use one another.
	maxInlineDepth = 100
)

// A derivation is a production, with a choice for each of its %inline symbols.
type derivation struct {
	*production
	inlined []*derivation // for each symbol of right; nil if that is not %inline
	size    int           // of the tree, its leaves and keywords included
	depth   int
}

type inliner struct {
	choices map[*symbol][]*derivation
	open    map[*symbol]bool // those whose choices are being found
	work    int
}

// inline returns the derivations of those symbols that are not %inline.
func inline(nonterminals []*symbol) (all []*derivation) {
	in := inliner{choices: map[*symbol][]*derivation{}, open: map[*symbol]bool{}}
	for _, s := range nonterminals {
		if !s.isInline {
			all = append(all, in.choicesOf(s)...)
		}
	}
	return all
}

func (in *inliner) choicesOf(s *symbol) []*derivation {
	if known, isKnown := in.choices[s]; isKnown {
		return known
	}
	if in.open[s] {
		panic(source.Errorf(s.mention, "%s cannot be %%inline, since it would be inlined in itself.", s.name))
	}
	checkDepth(len(in.open), s.mention)
	in.open[s] = true
	var choices []*derivation
	for _, p := range s.productions {
		choices = append(choices, in.derivations(p)...)
	}
	delete(in.open, s)
	in.choices[s] = choices
	return choices
}

func checkDepth(depth int, at source.Span) {
	if depth > maxInlineDepth {
		panic(source.Errorf(at, "%%inline rules are nested too deeply here: the limit is %d levels.", maxInlineDepth))
	}
}

// derivations chooses for each symbol in turn, from left to right.
func (in *inliner) derivations(p *production) []*derivation {
	size := 1 + len(p.right) + len(p.action.keywords)
	in.charge(size, p)
	partial := []*derivation{{production: p, inlined: make([]*derivation, len(p.right)), size: size}}
	for i, s := range p.right {
		if !s.isInline {
			continue
		}
		var longer []*derivation
		for _, d := range partial {
			for _, choice := range in.choicesOf(s) {
				next := &derivation{p, slices.Clone(d.inlined), d.size + choice.size, max(d.depth, choice.depth+1)}
				next.inlined[i] = choice
				in.charge(next.size, p)
				checkDepth(next.depth, p.place)
				longer = append(longer, next)
			}
		}
		partial = longer
	}
	return partial
}

func (in *inliner) charge(work int, p *production) {
	p.place.File.Budget.SpendAt(p.place, 4*work)
	in.work += work
	if in.work > maxInlined {
		panic(source.Errorf(p.place, "This grammar is too large once its %%inline rules are inlined, from this production on.").
			WithHint("Each %%inline symbol multiplies a production by the number of its own."))
	}
}

// symbols returns the right-hand side that the parser sees.
func (d *derivation) symbols() (right []*symbol) {
	for i, s := range d.right {
		if d.inlined[i] == nil {
			right = append(right, s)
		} else {
			right = append(right, d.inlined[i].symbols()...)
		}
	}
	return right
}

// statedPrecedence returns the symbol of %prec, which an inlined production hands on, or nil.
func (d *derivation) statedPrecedence() *symbol {
	stated := d.precedence
	for _, inlined := range slices.Backward(d.inlined) {
		if stated == nil && inlined != nil {
			stated = inlined.statedPrecedence()
		}
	}
	return stated
}

// level returns the precedence of %prec, or else that of the last terminal.
func (d *derivation) level() int {
	if stated := d.statedPrecedence(); stated != nil {
		return stated.precedence.Level
	}
	for _, s := range slices.Backward(d.symbols()) {
		if s.isTerminal {
			return s.precedence.Level
		}
	}
	return 0
}
