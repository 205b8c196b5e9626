package driver

import (
	"path/filepath"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/link"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A build is the state of compiling one program and its extensions.
type build struct {
	Options
	types    *types.Ctx
	lowering *lower.Context
	linker   *link.Linker
	standard *types.Env // with Stdlib open, and the modules outside it

	units   map[string]*unit
	listed  []*unit
	order   []*unit // those to link even if no value of theirs is used, each after the units that its types name
	active  []*unit // those being compiled, outermost first
	folders map[string]map[string]unitFiles
	sought  map[string]bool         // the unlisted units that were found in a folder
	sources map[string]*source.File // all that was read through Files, by path
	offers
	caching

	// libraryFromSource is set only to make the precompiled library.
	libraryFromSource bool

	// mayShadow lets unlisted files hide modules of the library, and shadowed
	// tells that one could have.
	mayShadow, shadowed bool

	// scriptPath is that of the script being compiled, if any. needsToplevel tells that
	// as a whole program it does not do all that it would do phrase by phrase.
	scriptPath    string
	needsToplevel bool
	directories   []string // those that #directory has added
	loaded        []*unit  // those that #load has named

	// progress counts the times that one of the user's files has been parsed or checked.
	progress int

	// sourceUnderWay is the size of the files that are being compiled.
	sourceUnderWay int

	// Warnings and the dump are held back, since Compile may discard a build.
	warnings []*source.Diagnostic
	dump     []byte
}

func newBuild(o Options) *build {
	o = o.withBudget()
	b := &build{
		Options: o, types: types.NewCtx(),
		units: map[string]*unit{}, folders: map[string]map[string]unitFiles{}, sought: map[string]bool{},
		sources: map[string]*source.File{},
	}
	b.types.SetEdition(o.Edition)
	b.types.Budget = o.Budget
	b.types.Load = b.load
	if o.Cache != nil {
		b.types.Consult = func(name string) { b.ask(unitSignature, name) }
	}
	b.offer(o.Libraries...)
	b.lowering = lower.NewContext(b.types, b.exports)
	b.linker = link.New(b.object, o.Budget)
	return b
}

// object gives the linker the code of a unit.
func (b *build) object(name string) *object.Unit {
	u := b.find(name)
	b.implement(u)
	return u.object()
}

// warn adds a warning of omlvm's own. It has no number, so only -w -a turns it off.
func (b *build) warn(warning *source.Diagnostic) {
	if b.warningsOf(b.current()) != (source.WarningSet{}) {
		b.addWarning(warning)
	}
}

func (b *build) addWarning(warning *source.Diagnostic) {
	if b.noteEffect(warned, warning) {
		b.warnings = append(b.warnings, warning)
	}
}

func (b *build) flushWarnings() {
	for _, warning := range b.warnings {
		if b.Warn != nil {
			b.Warn(warning)
		}
	}
	b.warnings = nil
}

func (b *build) program(files []*source.File) *Result {
	if len(files) == 0 {
		panic(source.Errorf(source.Span{}, "There is no source file to compile."))
	}
	end := len(files) - 1
	if b.endsInScript(files[end]) {
		return b.script(files[:end], files[end])
	}
	files = b.compileListed(files)
	return b.finish(b.units[unitName(files[end].Name)], files[end], files)
}

// compileListed compiles files in order, and returns them as they were read.
func (b *build) compileListed(files []*source.File) []*source.File {
	b.addHost()
	files = slices.Clone(files)
	for i := range files {
		files[i] = b.accept(files[i])
		b.list(files[i])
	}
	if len(files) > 0 {
		b.units[unitName(files[len(files)-1].Name)].keepWeak = b.KeepWeak
	}
	for _, u := range b.listed {
		b.addInterfaceBeside(u)
	}
	for _, u := range b.listed {
		b.implement(u)
		b.order = append(b.order, u)
	}
	return files
}

// finish links the program whose last unit is read from file.
func (b *build) finish(last *unit, file *source.File, listed []*source.File) *Result {
	b.Budget.Place = file.Span(0, 0)
	program := b.linkForHost(last)
	program.DeepStack = b.Edition == source.OCaml53
	b.describe(program, listed)
	signature := func() (text string, err error) {
		defer b.recoverAll(&err)
		return b.signature(last, file), nil
	}
	return &Result{Program: program, Signature: signature}
}

// list makes a file part of a listed unit.
func (b *build) list(file *source.File) {
	name := unitName(file.Name)
	if !IsSource(file.Name) {
		panic(source.Errorf(source.Span{}, "%s is not a source file: its name must end in .ml, .mli, .mll, .mly, .oml, .prot, .views, .sigma or .vier.", file.Name))
	}
	if _, _, reserved := stdlib.Interface(name, b.Edition); reserved {
		panic(source.Errorf(source.Span{}, "%s cannot be compiled, because the library has a unit named %s.", file.Name, name))
	}
	u := b.units[name]
	if u == nil {
		u = &unit{name: name}
		b.units[name], b.listed = u, append(b.listed, u)
	}
	slot := &u.implementation
	if filepath.Ext(file.Name) == ".mli" {
		slot = &u.spec
	}
	if *slot != nil {
		panic(source.Errorf(source.Span{}, "%s and %s are both the module %s.", u.file().Name, file.Name, name))
	}
	*slot = file
}

func (b *build) addInterfaceBeside(u *unit) {
	if u.spec == nil && dialectOf(u.implementation) == nil {
		u.spec = b.readIfNamed(b.folder(filepath.Dir(u.implementation.Name))[u.name].spec)
	}
	u.specifyByGrammar()
}

// signature prints what a file of u declares or defines.
func (b *build) signature(u *unit, file *source.File) string {
	sig := b.signatureOf(u)
	if file == u.implementation && !isGrammar(file.Name) {
		if u.inferred != nil {
			return u.inferred.Signature()
		}
		if u.checked == nil {
			return u.dialectSignature
		}
		sig = u.checked.Inferred
	}
	defer b.enter(u)()
	p := printer.New(b.environment(u))
	p.Objective = syntax.IsObjective(file)
	return p.Signature(sig)
}
