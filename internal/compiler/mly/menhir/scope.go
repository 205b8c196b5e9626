package menhir

import (
	_ "embed" // for the standard rules
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// A name in a rule is the first of: a parameter, a rule of the same file, a public rule, a token,
// and a standard rule.

//go:embed standard.mly
var standardRules string

// Check joins the files that have been read, and refuses them if they do not fit together.
func (g *Grammar) Check() {
	if g.options.onlyTokens {
		return
	}
	if len(g.starts) == 0 {
		panic(source.Errorf(g.mark, "This grammar has no %%start declaration."))
	}
	standard := &file{}
	if !g.options.noStandard {
		standard = g.readFile(weave.NewReader(source.NewFile("standard.mly", standardRules), true))
	}
	standard.isStandard = true
	g.files = append(g.files, standard)
	for _, f := range g.files {
		for _, d := range f.defined {
			g.define(d)
		}
	}
	g.renameClashes()
	for _, f := range g.files {
		for _, d := range f.defined {
			g.checkBranches(d.branches, d)
		}
	}
	for _, t := range g.types {
		g.checkActual(t.subject, &definition{file: t.file}, false)
	}
	for _, d := range g.onError {
		for _, subject := range d.subjects {
			g.checkActual(subject, &definition{file: d.file}, true)
		}
	}
	for i := range g.starts {
		g.checkStart(&g.starts[i])
	}
}

func (g *Grammar) isStart(name string) bool {
	return slices.ContainsFunc(g.starts, func(s start) bool { return s.name.Text() == name })
}

func (g *Grammar) define(d *definition) {
	name := d.name.Text()
	table := d.file.private
	if !d.file.isStandard {
		if g.usableTerminal(name) != nil {
			panic(source.Errorf(d.name, "%s is a terminal, so it cannot have rules.", name))
		}
		if d.isPublic || g.isStart(name) {
			table = g.public
		}
	}
	r := table[name]
	if r == nil {
		r = &rule{name: name}
		table[name] = r
	} else if r.arity() != len(d.parameters) || r.isInline() != d.isInline {
		panic(source.Errorf(d.name, "The definitions of %s differ in their parameters, or in being %%inline.", name).
			WithNote(r.definitions[0].name, "This is the first."))
	}
	r.definitions = append(r.definitions, d)
}

// renameClashes shows a private rule as FILE_RULE, as Menhir does, if another file has its name too.
func (g *Grammar) renameClashes() {
	owners := map[string]int{}
	for _, f := range g.files {
		for name := range f.private {
			owners[name]++
		}
	}
	for _, f := range g.files {
		for name, r := range f.private {
			if !f.isStandard && (owners[name] > 1 || g.public[name] != nil) {
				path := r.definitions[0].name.File.Name
				r.name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) + "_" + name
			}
		}
	}
}

// anyTerminal returns the terminal of a name or an alias, or nil. It may have only a precedence.
func (g *Grammar) anyTerminal(name string) *symbol {
	if isAlias(name) {
		return g.aliases[name]
	}
	return g.terminals[name]
}

// usableTerminal returns a token or error, or else nil.
func (g *Grammar) usableTerminal(name string) *symbol {
	s := g.anyTerminal(name)
	if s == nil || !s.isToken && name != "error" {
		return nil
	}
	return s
}

// lookUp returns what a name that is no parameter stands for in a file, or else zero.
func (g *Grammar) lookUp(name string, f *file) meaning {
	if r := f.private[name]; r != nil {
		return meaning{rule: r}
	}
	if r := g.public[name]; r != nil {
		return meaning{rule: r}
	}
	if s := g.usableTerminal(name); s != nil {
		return meaning{symbol: s}
	}
	return meaning{rule: g.files[len(g.files)-1].private[name]}
}

func (d *definition) parameterIndex(name string) int {
	return slices.IndexFunc(d.parameters, func(p source.Span) bool { return p.Text() == name })
}

func (g *Grammar) checkBranches(branches []*branch, in *definition) {
	for _, b := range branches {
		for _, p := range b.producers {
			g.checkActual(p.actual, in, false)
		}
		for _, k := range b.action.keywords {
			if k.subject != "" {
				b.subjectOf(k)
			}
		}
		name := b.precedence.Text()
		if name != "" && in.parameterIndex(name) < 0 && g.anyTerminal(name) == nil {
			panic(source.Errorf(b.precedence, "%s has no precedence.", name).
				WithHint("%%left, %%right and %%nonassoc give one."))
		}
	}
}

// checkActual lets an argument be a rule that still awaits its own arguments.
func (g *Grammar) checkActual(a *actual, in *definition, isArgument bool) {
	g.checkBranches(a.anonymous, in)
	for _, argument := range a.arguments {
		g.checkActual(argument, in, true)
	}
	if a.anonymous != nil || in.parameterIndex(a.name) >= 0 {
		return
	}
	m := g.lookUp(a.name, in.file)
	if m == (meaning{}) {
		panic(g.undefined(a.name, a.span, in.file))
	}
	if !isArgument || len(a.arguments) > 0 {
		checkArity(m, a)
	}
}

func checkArity(m meaning, a *actual) {
	arity := 0
	if m.rule != nil {
		arity = m.rule.arity()
	}
	if arity != len(a.arguments) {
		panic(source.Errorf(a.span, "%s takes %d arguments, and is given %d here.", m.name(), arity, len(a.arguments)))
	}
}

func (g *Grammar) undefined(name string, span source.Span, f *file) *source.Diagnostic {
	if isAlias(name) {
		return source.Errorf(span, "No token has the alias %s.", name)
	}
	known := slices.Collect(maps.Keys(g.public))
	known = slices.AppendSeq(known, maps.Keys(f.private))
	known = slices.AppendSeq(known, maps.Keys(g.files[len(g.files)-1].private))
	for _, token := range g.tokens {
		known = append(known, token.name)
	}
	slices.Sort(known)
	return source.Errorf(span, "The symbol %s is not a token, and has no rule.", name).Suggest(name, known)
}

// checkStart also finds the symbol's type.
func (g *Grammar) checkStart(s *start) {
	name := s.name.Text()
	r := g.public[name]
	switch {
	case g.usableTerminal(name) != nil:
		panic(source.Errorf(s.name, "The start symbol %s is a terminal.", name))
	case r == nil:
		panic(source.Errorf(s.name, "The start symbol %s has no rule.", name))
	case r.arity() > 0 || r.isInline():
		panic(source.Errorf(s.name, "The start symbol %s can neither take arguments nor be %%inline.", name))
	}
	i := slices.IndexFunc(g.types, func(t typeDeclaration) bool { return t.subject.name == name })
	if i < 0 {
		panic(source.Errorf(s.name, "The start symbol %s needs a %%type declaration.", name))
	}
	s.typ = g.types[i].typ
}
