package menhir

import (
	"fmt"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Expansion. Each application of a rule to arguments, such as list(expr), is a nonterminal. It
// gets its productions only once a start symbol has been found to reach it. A rule that applies
// itself to ever larger arguments would never be done, so the work is bounded.

const (
	// maxExpansion bounds the bytes of the user's text that are copied by applying rules.
	maxExpansion = 10_000_000
	// symbolCost is charged for each nonterminal and each producer, as if it were so many bytes.
	symbolCost = 40
	// maxNameLength cuts the name of an application short. Names are only for people.
	maxNameLength = 60
)

// A symbol is a terminal, or a nonterminal without parameters.
type symbol struct {
	name    string
	mention source.Span   // in one of the user's files
	types   []source.Span // as declared
	id      int           // tells apart the nonterminals, inlined or not
	number  lr.Symbol

	isTerminal, isToken bool
	precedence          lr.Precedence

	isInline, isReached bool
	onError             int // the place of its %on_error_reduce, from 1
	sources             []body
	productions         []*production
}

// A body is some branches, with what their names mean.
type body struct {
	branches []*branch
	scope    *scope
}

type scope struct {
	*definition
	arguments []meaning
	// use is where the user's files call for a standard rule.
	use source.Span
}

// A meaning is a symbol, or else a rule that has not been applied.
type meaning struct {
	symbol *symbol
	rule   *rule
}

func (m meaning) name() string {
	if m.rule != nil {
		return m.rule.name
	}
	return m.symbol.name
}

// A production is a branch in which each name has been replaced by a symbol.
type production struct {
	*branch
	left       *symbol
	right      []*symbol
	index      int         // among the productions of left
	precedence *symbol     // of %prec, or nil
	file       *file       // that has the branch
	place      source.Span // of the branch, or of the use of a standard rule
}

type expander struct {
	*Grammar
	instances map[string]*symbol
	reached   []*symbol // the nonterminals, in the order in which they were found
	work      int
}

// expand returns the start symbols, and all the nonterminals that they reach.
func (g *Grammar) expand() (starts, reached []*symbol) {
	e := expander{Grammar: g, instances: map[string]*symbol{}}
	for _, s := range g.starts {
		starts = append(starts, e.reach(e.instance(g.public[s.name.Text()], nil, s.name)))
	}
	for i := 0; i < len(e.reached); i++ {
		e.addProductions(e.reached[i])
	}
	for _, t := range g.types {
		s := e.symbolOf(t.subject, &scope{definition: &definition{file: t.file}})
		if !s.isTerminal {
			s.types = append(s.types, t.typ)
		}
	}
	for i, d := range g.onError {
		for _, subject := range d.subjects {
			if s := e.meaningOf(subject, &scope{definition: &definition{file: d.file}}).symbol; s != nil {
				s.onError = i + 1
			}
		}
	}
	return starts, e.reached
}

func (e *expander) charge(work int, at source.Span) {
	e.mark.File.Budget.SpendAt(at, 2*work)
	e.work += work
	if e.work > maxExpansion {
		panic(source.Errorf(at, "This grammar is too large once its rules are applied to their arguments.").
			WithHint("A rule may not apply itself to ever larger arguments."))
	}
}

func (e *expander) reach(s *symbol) *symbol {
	if !s.isTerminal && !s.isReached {
		s.isReached = true
		e.reached = append(e.reached, s)
	}
	return s
}

func (e *expander) addProductions(left *symbol) {
	for _, body := range left.sources {
		for _, b := range body.branches {
			p := &production{branch: b, left: left, index: len(left.productions), file: body.scope.file}
			p.place = body.scope.place(b.span)
			e.charge(len(b.action.span.Text())+symbolCost*(1+len(b.producers)), p.place)
			for _, producer := range b.producers {
				p.right = append(p.right, e.reach(e.symbolOf(producer.actual, body.scope)))
			}
			p.precedence = e.precedenceOf(b.precedence.Text(), body.scope)
			left.productions = append(left.productions, p)
		}
	}
}

// place returns a span of a rule's text as the user can see it.
func (s *scope) place(span source.Span) source.Span {
	if s.file.isStandard {
		return s.use
	}
	return span
}

func (e *expander) precedenceOf(name string, in *scope) *symbol {
	if i := in.parameterIndex(name); i >= 0 {
		return in.arguments[i].symbol
	}
	return e.anyTerminal(name)
}

func (e *expander) symbolOf(a *actual, in *scope) *symbol {
	m := e.meaningOf(a, in)
	if m.rule != nil {
		checkArity(m, &actual{span: in.place(a.span)})
	}
	return m.symbol
}

func (e *expander) meaningOf(a *actual, in *scope) meaning {
	place := in.place(a.span)
	e.charge(1, place)
	if a.anonymous != nil {
		s := e.nonterminal(fmt.Sprintf("%p %p", a, in), "anonymous", place)
		s.isInline = true
		s.sources = []body{{a.anonymous, in}}
		return meaning{symbol: s}
	}
	m := e.lookUp(a.name, in.file)
	if i := in.parameterIndex(a.name); i >= 0 {
		m = in.arguments[i]
	}
	if len(a.arguments) > 0 {
		checkArity(m, a)
	}
	if m.rule == nil || m.rule.arity() > len(a.arguments) {
		return m
	}
	var arguments []meaning
	for _, argument := range a.arguments {
		arguments = append(arguments, e.meaningOf(argument, in))
	}
	return meaning{symbol: e.instance(m.rule, arguments, place)}
}

// instance returns the one nonterminal that stands for a rule applied to some arguments.
func (e *expander) instance(r *rule, arguments []meaning, use source.Span) *symbol {
	key := fmt.Appendf(nil, "%p", r)
	var names []string
	for _, argument := range arguments {
		key = fmt.Appendf(key, " %p %p", argument.symbol, argument.rule)
		names = append(names, argument.name())
	}
	name := r.name
	if len(arguments) > 0 {
		name = fmt.Sprintf("%s(%.*s)", name, maxNameLength, strings.Join(names, ", "))
	}
	s := e.nonterminal(string(key), name, use)
	if s.sources == nil {
		s.isInline = r.isInline()
		for _, d := range r.definitions {
			s.sources = append(s.sources, body{d.branches, &scope{d, arguments, use}})
		}
	}
	return s
}

// nonterminal returns the symbol of a key, which it creates if need be.
func (e *expander) nonterminal(key, name string, mention source.Span) *symbol {
	s := e.instances[key]
	if s == nil {
		e.charge(symbolCost, mention)
		s = &symbol{name: name, mention: mention, id: len(e.instances)}
		e.instances[key] = s
	}
	return s
}
