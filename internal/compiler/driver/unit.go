package driver

import (
	"cmp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/emit"
	"github.com/omlvm/omlvm/internal/compiler/expose"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/subtyping"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/tmc"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

// A unit is a compilation unit, with the results of the phases that have run.
type unit struct {
	name                 string
	spec, implementation *source.File // either may be nil
	library, keepWeak    bool
	host                 bool // its implementation is Options.Host
	// group and planned are nil unless a plan offered the unit.
	group   *plan.Group
	planned *plan.Unit

	signature        *types.Signature
	dialectSignature string
	notes            map[dialect.Place]dialect.Note
	inferred         *dialect.Inferred
	checked          *typed.Unit
	exports          *lower.Static
	compiled         *object.Unit
	uses             []*unit // those whose values it names
	linked           bool

	// What the cache knows of it. The signature and the object are decoded when first needed.
	storedSignature *piece
	storedObject    []byte
	exportsHash     string

	// The state of the phase that is running.
	recording    *recording // or nil
	effects      effectCount
	mayStepAside bool
}

func (u *unit) file() *source.File { return cmp.Or(u.implementation, u.spec) }

// isLoose reports whether u is a file of the user's that no plan describes.
func (u *unit) isLoose() bool { return !u.library && u.group == nil }

// current returns the unit being compiled, or nil.
func (b *build) current() *unit {
	if len(b.active) == 0 {
		return nil
	}
	return b.active[len(b.active)-1]
}

// find returns the unit of a name, or nil.
func (b *build) find(name string) *unit {
	if u := b.units[name]; u != nil {
		return u
	}
	var u *unit
	if specName, spec, ok := stdlib.Interface(name, b.Edition); ok {
		u = &unit{name: name, library: true, spec: source.NewFile(specName, string(spec)).In(b.Edition)}
	} else if user := b.current(); user != nil && user.isLoose() {
		u = b.search(name, user.file())
	}
	if u == nil {
		u = b.takeOffer(name)
	}
	if u != nil {
		b.units[name] = u
	}
	return u
}

func (b *build) search(name string, user *source.File) *unit {
	files := b.locate(name, user)
	if files == (unitFiles{}) || b.isScript(files.implementation) {
		return nil
	}
	b.sought[name] = true
	return b.readUnit(name, files)
}

func (b *build) readUnit(name string, files unitFiles) *unit {
	u := &unit{name: name, spec: b.readIfNamed(files.spec), implementation: b.readIfNamed(files.implementation)}
	u.specifyByGrammar()
	return u
}

// load gives the checker a way to the signature of a unit.
func (b *build) load(name string) func() *types.Signature {
	u := b.find(name)
	if u == nil || u == b.current() {
		return nil
	}
	if u.spec != nil {
		b.specify(u)
	} else {
		b.implement(u)
	}
	b.noteNamed(u)
	return func() *types.Signature { return b.signatureOf(u) }
}

// exports gives lowering the values of a unit.
func (b *build) exports(name string) *lower.Static {
	b.ask(unitExports, name)
	u := b.find(name)
	if u.exports == nil {
		b.implement(u)
	}
	if user := b.current(); user != nil && !u.library {
		user.use(u)
	}
	if u.exports == nil && len(typed.FieldItems(b.signatureOf(u).Items)) > 0 {
		panic(source.Errorf(u.spec.Span(0, 0), "The module %s has an interface but no implementation.", u.shown()))
	}
	return cmp.Or(u.exports, &lower.Static{})
}

func (u *unit) use(other *unit) {
	if !slices.Contains(u.uses, other) {
		u.uses = append(u.uses, other)
	}
}

// enter makes u the unit being compiled until the result is called.
func (b *build) enter(u *unit) (leave func()) {
	if i := slices.Index(b.active, u); i >= 0 {
		var cycle []string
		for _, member := range b.active[i:] {
			cycle = append(cycle, member.file().Name)
		}
		panic(source.Errorf(b.current().file().Span(0, 0),
			"These units depend on one another in a cycle: %s -> %s.", strings.Join(cycle, " -> "), cycle[0]))
	}
	recTypes, noLabels := b.types.RecTypes, b.types.NoLabels
	flags := b.flagsOf(u)
	b.types.RecTypes, b.types.NoLabels = flags.RecTypes, flags.NoLabels
	b.active = append(b.active, u)
	return func() {
		b.types.RecTypes, b.types.NoLabels = recTypes, noLabels
		b.active = b.active[:len(b.active)-1]
	}
}

func (b *build) specify(u *unit) {
	if u.signature != nil || u.storedSignature != nil {
		return
	}
	if u.library && !b.libraryFromSource {
		b.loadLibrarySignature(u)
		return
	}
	defer b.enter(u)()
	b.runPhase(u, interfacePhase, func() { b.checkInterface(u) })
}

func (b *build) checkInterface(u *unit) {
	items := must(b.parseInterface(u))
	b.advance(u)
	u.signature = must(typing.Interface(b.environment(u), items, b.typingOptions(u)))
	b.advance(u)
}

// advance notes that a file of u has passed a phase.
func (b *build) advance(u *unit) {
	if !u.library && b.noteEffect(advanced, nil) {
		b.progress++
	}
}

// implement takes a unit's implementation, if it has one, to object code.
func (b *build) implement(u *unit) {
	if u.library && !b.libraryFromSource {
		loadPrecompiled(u, b.Edition)
		return
	}
	if u.spec != nil {
		b.specify(u)
	}
	if u.library && u.implementation == nil {
		name, text, _ := stdlib.Implementation(u.name, b.Edition)
		u.implementation = source.NewFile(name, string(text)).In(b.Edition)
	}
	if u.isImplemented() || u.implementation == nil {
		return
	}
	b.makeRoomFor(u)
	defer b.enter(u)()
	b.runPhase(u, implementationPhase, func() { b.compileImplementation(u) })
	b.releaseTree(u)
}

func (b *build) compileImplementation(u *unit) {
	lowered := &ir.Unit{Name: u.name, Shown: u.shown(), ExceptionPrefix: u.exceptionPrefix(), File: u.implementation, Used: b.mergedFiles(u), Library: u.library}
	if u.planned != nil {
		lowered.FileName = u.planned.FileName
	}
	if translate := dialectOf(u.implementation); translate != nil {
		builder := &dialect.Builder{Unit: lowered, Library: b.lowering.Library}
		u.dialectSignature = must(translate(builder))
		u.notes = builder.Notes
		u.inferred = builder.Inferred
		u.signature = &types.Signature{}
		u.exports = &lower.Static{}
	} else {
		items := must(b.parseImplementation(u))
		b.advance(u)
		checked := must(b.checkImplementation(u, b.environment(u), items))
		b.advance(u)
		u.exports = must(b.lowering.Unit(lowered, checked))
		u.checked = checked
		u.signature = cmp.Or(u.signature, checked.Signature)
		b.useAliased(u)
	}
	if u.isSilent() {
		dropIfUnused(lowered)
	}
	if u.host {
		expose.DropUnusedConstants(lowered)
	}
	if b.Dump != nil && !u.library && !u.isSilent() {
		b.dump = append(b.dump, lowered.Dump()...)
	}
	u.compiled = b.emit(lowered)
}

func (b *build) checkImplementation(u *unit, env *types.Env, items []syntax.StructureItem) (*typed.Unit, error) {
	if b.Subtyping && u.isLoose() && !u.host {
		return subtyping.Implementation(env, items)
	}
	return typing.Implementation(env, items, b.signatureOf(u), b.typingOptions(u))
}

// rewriteTailCalls applies [@tail_mod_cons], and says where 4.13 keeps it from applying.
func (b *build) rewriteTailCalls(lowered *ir.Unit) {
	edition := b.Edition
	if lowered.Library {
		edition = source.OCaml53 // the library means the attribute in both
	}
	for _, function := range must(tmc.Rewrite(lowered, edition)) {
		b.warn(source.Warningf(function, 0, "In OCaml 4.13, the edition of this program, [@tail_mod_cons] does not change the order "+
			"of evaluation.\nSo this function still uses the stack.").WithHint("The flag -ocaml 5.3 chooses the other edition."))
	}
}

func (b *build) emit(lowered *ir.Unit) *object.Unit {
	if lowered.HasTailModCons {
		b.rewriteTailCalls(lowered)
	}
	compiled := must(emit.Unit(lowered))
	for _, external := range compiled.Code.Primitives {
		if b.Admit == nil || lowered.Library {
			break
		}
		if err := b.Admit(external); err != nil {
			panic(source.Errorf(lowered.File.Span(0, 0), "Cannot link this code: %v.", err))
		}
	}
	return compiled
}
