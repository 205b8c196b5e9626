package driver

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A Toplevel compiles phrases, each as an extension of the program so far.
type Toplevel struct {
	// Context, unless nil, can interrupt the compiling of a phrase.
	Context context.Context

	build   *build
	program *code.Program
	scope   *phraseScope
	phrases int
}

// NewToplevel returns a toplevel in which nothing is defined yet.
func NewToplevel(o Options) (t *Toplevel, err error) {
	defer Recover(&err)
	o.Edition = cmp.Or(o.Edition, source.OCaml413)
	b := newBuild(o)
	defer b.Budget.Lift()
	u := toplevelUnit()
	defer b.enter(u)()
	scope := b.newPhraseScope(u)
	return &Toplevel{build: b, scope: scope, program: b.link(false)}, nil
}

// toplevelUnit stands for the toplevel, where there is no phrase.
func toplevelUnit() *unit { return &unit{implementation: source.NewFile(source.ToplevelName, "")} }

// Set carries out a directive of the kind directive.Setting. A unit that it loads starts
// with the next phrase.
func (t *Toplevel) Set(d *syntax.Directive) (err error) {
	defer Recover(&err)
	defer t.build.flushWarnings()
	defer t.meter(d.Name.Span.File)()
	t.scope.set(d)
	return nil
}

// Use calls run on the phrases that a #use or a #mod_use brings in, until it returns false.
func (t *Toplevel) Use(d *syntax.Directive, run func(*syntax.Phrase) bool) (err error) {
	defer Recover(&err)
	defer t.build.flushWarnings()
	readAgain := func(path string) *source.File { return must(t.build.Files.Read(path)).In(t.Edition()) }
	t.scope.use(d, readAgain, run)
	return nil
}

// Read returns the file that a #use names, whatever its language.
func (t *Toplevel) Read(d *syntax.Directive) (file *source.File, err error) {
	defer Recover(&err)
	path := t.scope.find(d)
	if path == "" {
		return source.NewFile(d.Constant.Text, ""), nil
	}
	return t.build.Files.Read(path)
}

// UseFile is Use for a file that has been read.
func (t *Toplevel) UseFile(file *source.File, run func(*syntax.Phrase) bool) (err error) {
	defer Recover(&err)
	if t.build.AsOCamlScript {
		t.build.scriptPath = filepath.Clean(file.Name)
	} else if IsDialect(file.Name) {
		return OtherLanguage(source.Span{}, file.Name, "ML")
	}
	t.scope.eachPhrase(file.In(t.Edition()), run)
	return nil
}

// LookAgain forgets which files the folders hold, since the user may have changed them, or moved.
func (t *Toplevel) LookAgain() {
	clear(t.build.folders)
	clear(t.build.sources)
	t.build.types.RetryMissingUnits()
}

// Program returns the program to start the machine with.
func (t *Toplevel) Program() *code.Program { return t.program }

// Edition returns the edition in which phrases are to be parsed.
func (t *Toplevel) Edition() source.Edition { return t.build.Edition }

// Env returns the scope of the next phrase.
func (t *Toplevel) Env() *types.Env { return t.scope.env }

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

	items []syntax.StructureItem
}

// Compile checks and compiles the items of a phrase. After an error, nothing has changed.
func (t *Toplevel) Compile(file *source.File, items []syntax.StructureItem) (*Phrase, error) {
	return t.compile(t.scope, file, items)
}

// CompileOwn compiles a phrase of the toplevel's own, which the user's names and settings do not affect.
func (t *Toplevel) CompileOwn(text string) (*Phrase, error) {
	file := source.NewFile(source.ToplevelName, text)
	items, err := syntax.ParseImplementation(file)
	if err != nil {
		return nil, err
	}
	return t.compile(&phraseScope{build: t.build, env: t.build.standard}, file, items)
}

// phraseUnit returns the unit for the next phrase.
func (t *Toplevel) phraseUnit(file *source.File) *unit {
	t.phrases++
	return &unit{name: fmt.Sprint("//toplevel//", t.phrases), implementation: file}
}

func (t *Toplevel) compile(scope *phraseScope, file *source.File, items []syntax.StructureItem) (p *Phrase, err error) {
	b := t.build
	defer func() { b.explain(err, b.Edition) }()
	defer t.meter(file)()
	defer b.recoverAll(&err)
	defer b.flushWarnings()
	u := t.phraseUnit(file)
	defer b.enter(u)()

	p = &Phrase{Structure: scope.check(u, items), items: items}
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
	compiled := b.emit(lowered)
	b.Budget.Lift() // a linker that stopped half way would spoil the later phrases
	p.Program = b.link(false, compiled)
	p.Results = lastIndex(p.Program.Globals, func(symbol string) bool { return symbol == ir.Symbol(u.name, lower.ResultsName) })
	return p, nil
}

// Accept brings into scope the names of a phrase that has run to its end.
func (t *Toplevel) Accept(p *Phrase) { t.scope.accept(p.items, p.Structure) }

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
