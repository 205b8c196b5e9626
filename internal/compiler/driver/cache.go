package driver

import (
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stored"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file spares a build the work of earlier ones, unit by unit. For whole programs, see cache_program.go.
//
// A unit is compiled in two phases, one for each of its files. What a phase makes depends on
//
//   - the unit's own text and settings, which are the key of an entry in the cache, and
//   - the answers to its questions about other units, which the entry lists as a trace.
//
// To use an entry, the build asks the questions again, in their order (cache_trace.go). If every
// answer is the same, the phase would make what the entry holds (cache_entry.go). An answer
// covers only a unit's signature or exports, so an edit that keeps those goes no further.
// This is the "verifying trace" of Mokhov, Mitchell and Peyton Jones, "Build Systems à la Carte".
//
// The compiler is deterministic. So while the answers agree, the next question is one that
// compiling would ask too. A replay therefore finds, compiles and orders the same units as
// compiling does, and meets the same errors in them.

// A Cache keeps data from one build to the next. It may lose any, but must not alter it, nor give
// it to another version of the compiler.
type Cache interface {
	// Get returns what was last put under a key, or nil.
	Get(key []byte) []byte
	Put(key, data []byte)
}

// A phase is the part of a unit's compilation that reads one of its files.
type phase string

const (
	interfacePhase      phase = "interface"
	implementationPhase phase = "implementation"
)

// caching is the state of a build that has a cache.
type caching struct {
	// known are the user's files that a stored span may lie in, by name.
	known map[string]*source.File
	// interrupted are the phases that an error in another unit has ended.
	interrupted []interruption
}

// An interruption is an entry with no results, whose trace leads to a unit that is refused. With
// it, a build that must fail as 4.13 gets to that unit without compiling those that name it.
type interruption struct {
	unit       *unit
	key, entry []byte
}

// mayCache reports whether the cache serves a unit at this point of the build.
func (b *build) mayCache(u *unit) bool {
	switch {
	case b.Cache == nil, u.library, u.host, dialectOf(u.file()) != nil:
		return false
	case b.KeepWeak, b.Export, b.Subtyping, b.Dump != nil, b.Admit != nil: // these need more than an entry holds
		return false
	case b.types.ModuleSchemes: // one unit has changed the rules for all the later ones
		return false
	}
	// Until it names another, the only file of a program is not worth the visit to the disk.
	return !u.isLoose() || len(b.listed) != 1 || b.listed[0] != u
}

// runPhase gives u, which is the current unit, the results of a phase: from the cache, or else
// by calling compile.
func (b *build) runPhase(u *unit, p phase, compile func()) {
	u.effects = effectCount{}
	if !b.mayCache(u) {
		b.compilePhase(u, p, compile)
		return
	}
	b.know(u.spec)
	b.know(u.implementation)
	key := b.keyOf(u, p)
	old := decodeEntry(b.Cache.Get(key))
	isCurrent := b.replay(u, old.trace)
	if isCurrent && old.isComplete && b.mayCache(u) {
		b.adopt(u, p, old)
		return
	}

	r := &recording{}
	u.recording = r
	defer func() {
		u.recording = nil
		if r.isAsking && b.mayCache(u) {
			b.noteInterruption(u, key, r)
		}
	}()
	b.compilePhase(u, p, func() {
		*r = recording{asked: map[question]bool{}}
		if p == implementationPhase && u.spec != nil {
			b.ask(ownSignature, u.name)
		}
		pinFacts := b.types.PinFacts()
		compile()
		r.isUnstorable = r.isUnstorable || b.types.PinFacts() != pinFacts
	})
	if b.mayCache(u) {
		b.keep(u, p, key, r)
	}
}

func (b *build) know(file *source.File) {
	if file == nil {
		return
	}
	if b.known == nil {
		b.known = map[string]*source.File{}
	}
	b.known[file.Name] = file
}

// keyOf returns a hash of all that a phase of u depends on, other units apart.
func (b *build) keyOf(u *unit, p phase) []byte {
	b.standardEnvironment() // shadowing reads it
	settings := []any{
		p, b.Edition, u.name, u.keepWeak, u.isSilent(),
		b.flagsOf(u), b.skippedOpens(u), b.shadowing(u), b.warningsOf(u), b.isQuiet(u),
		u.isLoose(), u.group == b.main.Group,
	}
	if u.planned != nil {
		settings = append(settings, *u.planned)
	}
	hash := sha256.New()
	_, _ = fmt.Fprintf(hash, "%#v", settings) // a hash takes anything
	writeFile(hash, u.spec)
	if p == implementationPhase {
		writeFile(hash, u.implementation)
	}
	return hash.Sum(nil)
}

func writeFile(hash io.Writer, file *source.File) {
	if file == nil {
		return
	}
	_, _ = fmt.Fprintf(hash, "%q %v %d\n", file.Name, file.Latin1, len(file.Text))
	var chunk [1024]byte // saves a copy of the whole text
	for rest := file.Text; rest != ""; {
		size := copy(chunk[:], rest)
		_, _ = hash.Write(chunk[:size])
		rest = rest[size:]
	}
}

// skippedOpens returns the modules of the flag -open that are not open in u.
func (b *build) skippedOpens(u *unit) (skipped []string) {
	for _, module := range b.flagsOf(u).Open {
		if b.skipsOpen(u, module) {
			skipped = append(skipped, module)
		}
	}
	return skipped
}

// makesSignature reports whether a phase is the one that gives u its signature.
func (p phase) makesSignature(u *unit) bool { return p == interfacePhase || u.spec == nil }

func (p phase) fileOf(u *unit) *source.File {
	if p == interfacePhase {
		return u.spec
	}
	return u.implementation
}

// keep puts in the cache what a phase has just made, unless some of it cannot be stored.
// Either way, it leaves with u what other units' questions about it need.
func (b *build) keep(u *unit, p phase, key []byte, r *recording) {
	e := entry{isComplete: true, directives: p.fileOf(u).LineDirectives()}
	isStorable := !r.isAsking // an error was caught, if it is still set
	if p.makesSignature(u) {
		u.storedSignature = b.storeSignature(b.standard, u.signature)
		e.signature = u.storedSignature
		isStorable = isStorable && e.signature != nil
		r.mention(e.signature)
		if e.signature != nil {
			u.signature = nil // a restored one holds nothing else of the checker's work
		}
	}
	if p == implementationPhase {
		e.exports = storeExports(u.exports)
		u.exportsHash = hashOf(e.exports)
		e.object = u.compiled.Store()
		isStorable = b.pin(r, u.compiled.Borrowed) && isStorable
	}
	if !isStorable {
		return
	}
	e.trace, isStorable = b.traceOf(u, r)
	if isStorable {
		b.Cache.Put(key, e.encode())
	}
}

// storeSignature returns nil for a signature that cannot be stored.
func (b *build) storeSignature(outer *types.Env, sig *types.Signature) *piece {
	writer := stored.NewWriter()
	if !outer.Store(writer, sig) {
		return nil
	}
	return b.pieceOf(writer)
}

// adopt gives u the results in an entry. The larger ones are decoded only if they are needed.
func (b *build) adopt(u *unit, p phase, e entry) {
	for _, directive := range e.directives {
		p.fileOf(u).AddLineDirective(directive)
	}
	if p.makesSignature(u) {
		u.storedSignature = e.signature
	}
	if p == implementationPhase {
		u.exports = restoreExports(e.exports)
		u.exportsHash = hashOf(e.exports)
		u.storedObject = e.object
	}
}

// signatureOf returns the signature of a unit that has been through the phase that makes it.
func (b *build) signatureOf(u *unit) *types.Signature {
	if u.signature == nil && u.storedSignature != nil {
		u.signature = b.standard.Restore(b.readerOf(u.storedSignature))
	}
	return u.signature
}

func (b *build) noteInterruption(u *unit, key []byte, r *recording) {
	trace, isStorable := b.traceOf(u, r)
	if isStorable {
		b.interrupted = append(b.interrupted, interruption{u, key, entry{trace: trace}.encode()})
	}
}

// keepInterruptions stores the way to the unit whose error has ended the build.
func (b *build) keepInterruptions(refusal *source.Diagnostic) {
	for _, i := range b.interrupted {
		// A unit may catch another's error while it seeks a hint for its own.
		isOwnError := refusal.Span.File != nil && (refusal.Span.File == i.unit.spec || refusal.Span.File == i.unit.implementation)
		if !isOwnError {
			b.Cache.Put(i.key, i.entry)
		}
	}
}
