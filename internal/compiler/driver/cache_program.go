package driver

// This file lets a program that has not changed run without being linked again.
//
// A build is a function of its request, which is the key of an entry, and of the answers that it
// gets from outside (cache_inputs.go), which the entry lists. If those are the same again, so are
// the program and the warnings. The entry holds the program as an .omlb file, of which a run
// reads only what it needs.
//
// After an edit, storing a whole program would slow the build, and the next edit would make it
// useless. So a build that finds units in the cache stores only its inputs. A later one that has
// the same inputs stores the program too.

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stored"
)

// minCachedSource is the size below which sources compile in about the time that an entry takes to write.
const minCachedSource = 4 << 10

// A request is what a caller asks to have built, apart from the options.
type request struct {
	files    []*source.File
	isScript bool
	target   plan.Target
}

// A programEntry is what the cache holds for a request.
type programEntry struct {
	inputs   []input
	warnings []byte
	places   []placesInText // of the warnings
	program  []byte         // empty if only the inputs are stored
}

// placesInText is [stored.Places] with all that showing a warning needs of its file.
type placesInText struct {
	name, text string
	isLatin1   bool
	directives []source.LineDirective
	offsets    []byte
}

// cachedOrBuilt returns the program of a request from the cache, or else calls build, which
// returns nil if it makes no program.
func cachedOrBuilt(r request, o Options, build func(Options) *Result) *Result {
	needsCompiling := o.Dump != nil || o.Admit != nil
	if !o.OnlyToRun || o.Cache == nil || o.Files == nil || needsCompiling {
		return build(o)
	}
	key := r.key(o)
	old := decodeProgramEntry(o.Cache.Get(key))
	outside := newInputs(o)
	isUnchanged := old != nil && outside.replay(old.inputs)
	if isUnchanged && len(old.program) > 0 {
		return old.adopt(o.Warn)
	}

	var warnings []*source.Diagnostic
	units := &watchedCache{Cache: o.Cache}
	watched := outside.watch(o)
	watched.Cache = units
	watched.Warn = func(warning *source.Diagnostic) {
		warnings = append(warnings, warning)
		if o.Warn != nil {
			o.Warn(warning)
		}
	}
	result := build(watched)
	if result == nil || r.size()+outside.size() < minCachedSource {
		return result
	}
	e := programEntry{inputs: outside.asked}
	if isUnchanged || !units.hasServed {
		e.program = code.Encode(result.Program)
		e.setWarnings(warnings)
	}
	o.Cache.Put(key, e.encode())
	return result
}

// A watchedCache notes whether it has had an entry that was asked for.
type watchedCache struct {
	Cache
	hasServed bool
}

func (c *watchedCache) Get(key []byte) []byte {
	data := c.Cache.Get(key)
	c.hasServed = c.hasServed || data != nil
	return data
}

// size returns the bytes of the request's files.
func (r request) size() (size int) {
	for _, file := range r.files {
		size += len(file.Text)
	}
	return size
}

// key returns a hash of the request and the options. An option that is added later is part of it.
func (r request) key(o Options) []byte {
	hash := sha256.New()
	writePlan(hash, o.Libraries...)
	if r.target.Group != nil {
		writePlan(hash, r.target.Group)
	}
	for _, file := range r.files {
		writeFile(hash, file)
	}
	findsLibraries := o.FindLibrary != nil
	// These would be written as addresses.
	o.Files, o.FindLibrary = nil, nil
	o.Cache, o.Warn = nil, nil
	o.Libraries = nil
	o.Budget = nil
	_, _ = fmt.Fprintf(hash, "program %#v", []any{r.isScript, r.target.Main, findsLibraries, o}) // a hash takes anything
	return hash.Sum(nil)
}

// writePlan describes some groups and all that they require.
func writePlan(hash io.Writer, roots ...*plan.Group) {
	numbers := map[*plan.Group]int{}
	writeNumbers := func(groups []*plan.Group) {
		for _, group := range groups {
			_, _ = fmt.Fprint(hash, numbers[group], ",")
		}
	}
	for number, group := range plan.Closure(roots...) {
		numbers[group] = number
		bare := *group
		bare.Units, bare.Requires = nil, nil
		_, _ = fmt.Fprintf(hash, "%#v", bare)
		writeNumbers(group.Requires)
		for _, u := range group.Units {
			unit := *u
			unit.Refusal = nil
			_, _ = fmt.Fprintf(hash, "%#v %v", unit, u.Refusal != nil)
		}
	}
	_, _ = fmt.Fprint(hash, "roots ")
	writeNumbers(roots)
}

func (e *programEntry) setWarnings(warnings []*source.Diagnostic) {
	writer := stored.NewWriter()
	stored.List(writer, warnings, writer.Diagnostic)
	e.warnings = writer.Written()
	for _, p := range writer.Places() {
		e.places = append(e.places, placesInText{p.File.Name, p.File.Text, p.File.Latin1, p.File.LineDirectives(), p.Offsets})
	}
}

// adopt gives the warnings of an entry to warn, which may be nil, and returns its program.
func (e *programEntry) adopt(warn func(*source.Diagnostic)) *Result {
	reader := stored.NewReader(e.warnings)
	for _, p := range e.places {
		file := source.NewFile(p.name, p.text)
		file.Latin1 = p.isLatin1
		for _, directive := range p.directives {
			file.AddLineDirective(directive)
		}
		reader.AddPlaces(stored.Places{File: file, Offsets: p.offsets})
	}
	for _, warning := range stored.List(reader, nil, reader.Diagnostic) {
		if warn != nil {
			warn(warning)
		}
	}
	file := io.NewSectionReader(bytes.NewReader(e.program), 0, int64(len(e.program)))
	program, err := code.Open("the program in the cache", file)
	if err != nil {
		panic("BUG: " + err.Error())
	}
	return &Result{Program: program}
}

func (e programEntry) encode() []byte {
	writer := stored.NewWriter()
	entryCodec{writer}.programEntry(e)
	return writer.Written()
}

// decodeProgramEntry returns nil for no data.
func decodeProgramEntry(data []byte) *programEntry {
	if data == nil {
		return nil
	}
	return new(entryCodec{stored.NewReader(data)}.programEntry(programEntry{}))
}

func (c entryCodec) programEntry(e programEntry) programEntry {
	return programEntry{
		stored.List(c.Codec, e.inputs, c.input),
		c.Bytes(e.warnings), stored.List(c.Codec, e.places, c.placesInText),
		c.Bytes(e.program),
	}
}

func (c entryCodec) input(i input) input {
	return input{inquiry{stored.Number(c.Codec, i.kind), c.Text(i.name)}, c.Text(i.answer)}
}

func (c entryCodec) placesInText(p placesInText) placesInText {
	return placesInText{
		c.Text(p.name), c.Text(p.text), c.Flag(p.isLatin1),
		stored.List(c.Codec, p.directives, c.LineDirective), c.Bytes(p.offsets),
	}
}
