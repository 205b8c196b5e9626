package driver

import (
	"cmp"
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

// A Toplevel compiles phrases, each as an extension of the program so far.
type Toplevel struct {
	build   *build
	program *code.Program
	env     *types.Env
	phrases int
}

// NewToplevel returns a toplevel in which nothing is defined yet.
func NewToplevel(o Options) (t *Toplevel, err error) {
	defer recoverAll(&err)
	o.Edition = cmp.Or(o.Edition, source.OCaml413)
	b := newBuild(o)
	u := toplevelUnit()
	defer b.enter(u)()
	env := b.environment(u)
	return &Toplevel{build: b, env: env, program: b.link(false)}, nil
}

// toplevelUnit stands for the toplevel, where there is no phrase.
func toplevelUnit() *unit { return &unit{implementation: source.NewFile(source.ToplevelName, "")} }

// AddLibrary lets the phrases to come name the units of a library. Each is started when it is first used.
func (t *Toplevel) AddLibrary(library *plan.Group) {
	b := t.build
	b.addLibrary(library)
	for _, name := range b.standard.Names(types.Modules) {
		if b.isOffered(name, toplevelUnit()) {
			t.env = t.env.AddUnit(name)
		}
	}
}

// Program returns the program to start the machine with.
func (t *Toplevel) Program() *code.Program { return t.program }

// Edition returns the edition in which phrases are to be parsed.
func (t *Toplevel) Edition() source.Edition { return t.build.Edition }

// Env returns the scope of the next phrase.
func (t *Toplevel) Env() *types.Env { return t.env }

// A Phrase is compiled input.
type Phrase struct {
	Structure *typed.Structure
	// Program extends that of the phrase before, whether that was accepted or not.
	Program *code.Program
	// Value is the phrase's expression, if it is just that or binds that to _.
	Value *typed.Expr
	// Shown are the values and the extension constructors that the phrase defines.
	Shown []*types.Ident
	// Results is the global in which the phrase leaves a block: its Value, if it
	// has one, and those Shown.
	Results int32
}

// Compile checks and compiles the items of a phrase. After an error, nothing has changed.
func (t *Toplevel) Compile(file *source.File, items []syntax.StructureItem) (p *Phrase, err error) {
	b := t.build
	defer func() { b.explain(err, b.Edition) }()
	defer recoverAll(&err)
	defer b.flushWarnings()
	t.phrases++
	u := &unit{name: fmt.Sprint("//toplevel//", t.phrases), implementation: file}
	defer b.enter(u)()

	p = &Phrase{Structure: must(typing.Phrase(t.env, items, b.typingOptions(u)))}
	definitions := p.Structure.Items
	if len(items) == 1 && len(definitions) == 1 {
		if p.Value = printedValue(definitions[0]); p.Value != nil {
			definitions = nil
		}
	}
	for _, item := range typed.FieldItems(p.Structure.Signature.Items) {
		if ns := item.Decl.Namespace(); ns == types.Values || ns == types.Constructors {
			p.Shown = append(p.Shown, item.Ident)
		}
	}
	lowered := &ir.Unit{Name: u.name, File: file}
	check(b.lowering.Phrase(lowered, definitions, p.Value, p.Shown))
	b.order = append(b.order, u.uses...)
	p.Program = b.link(false, b.emit(lowered))
	p.Results = lastIndex(p.Program.Globals, func(symbol string) bool { return symbol == ir.Symbol(u.name, lower.ResultsName) })
	return p, nil
}

// Accept brings into scope the names of a phrase that has run to its end.
func (t *Toplevel) Accept(p *Phrase) { t.env = p.Structure.Env }

func printedValue(item *typed.Item) *typed.Expr {
	switch d := item.Desc.(type) {
	case *typed.Eval:
		return d.Expr
	case *typed.Definitions:
		if _, anonymous := d.Bindings[0].Pattern.Desc.(*typed.AnyPattern); anonymous && len(d.Bindings) == 1 {
			return d.Bindings[0].Expr
		}
	}
	return nil
}

// lastIndex searches from the end, where an extension's entries are.
func lastIndex[T any](table []T, wanted func(T) bool) int32 {
	i := len(table) - 1
	for i >= 0 && !wanted(table[i]) {
		i--
	}
	return int32(i)
}
