package native

// This file compiles units and installs their code.
//
// A unit is what is compiled as a whole: a function, or a variant or part of one. Every call
// of it goes through a word that holds the address of its code. At first that word leads to
// a stub, which exits to have the unit evaluated or compiled. A new generation of the code
// just replaces the address. The old code stays, since frames may still return to it.

import (
	"errors"
	"fmt"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

const (
	// siteBytes is roughly what a site takes of Go's heap, with its origin, and
	// rootBytes is what each of its roots adds.
	siteBytes = 128
	rootBytes = 4
	// leastCodeLimit is what code may take however small the heap's limit is.
	leastCodeLimit = 16 << 20
)

// entryOf returns the address of a unit's code, compiling it the first time.
func (e *engine) entryOf(u *translate.Unit) uint64 {
	if !u.Installed {
		e.compile(u)
	}
	return *e.region.word(u.Entry)
}

// compile makes the next generation of a unit, and sends its callers there.
func (e *engine) compile(u *translate.Unit) {
	e.hasScratch = true
	isInstalled := false
	defer func() {
		if !isInstalled {
			e.translator.DropScratch()
			e.generator.DropScratch()
		}
	}()
	e.generator.Release()
	graph, optimise := e.translator.Translate(u)
	if e.options.Dump != nil {
		graph.Name = u.String()
	}
	check := e.options.Check || e.m.Stressed()
	options := ssa.Options{Optimise: optimise, NoDeadline: e.m.IsSolo, Check: check, Dump: e.options.Dump}
	if err := graph.Prepare(options); err != nil {
		panic(fmt.Sprintf("BUG: the graph of %v is broken %v", u, err))
	}
	// A profile of allocations needs a site for each, so they must not be grouped.
	code := e.generator.Generate(graph, e.region.end, optimise && !e.m.Sampled())
	e.install(code)
	for i := range code.Sites {
		if code.Sites[i].Kind == amd64.Spend {
			code.Sites[i].Detail = u.Entry
		}
	}
	*e.region.word(u.Entry) = e.region.address(code.Entry)
	u.Installed = true
	isInstalled = true
	if graph.Arity > 0 {
		e.entries[u.Instance().Number] = e.region.address(code.Applied)
	}
	if e.options.Dump != nil {
		e.dumpCode(graph.Name, code.Bytes)
	}
}

// dumpCode lists the code that was just installed.
func (e *engine) dumpCode(name string, code []byte) {
	start := e.region.address(e.region.end) - uint64(len(code))
	_, _ = fmt.Fprintf(e.options.Dump, "== %s as code at %#x\n%x\n", name, start, code) // a dump must not end the run
}

// install makes code runnable, or panics with one of the heap's errors.
func (e *engine) install(code amd64.Code) {
	e.chargeCode(code)
	if err := e.region.install(code.Bytes); err != nil {
		e.checkNotBroken()
		panic(heap.ErrNoMemory)
	}
	// If the run ends here, nothing ever leads to the code.
	e.sites.addAll(&e.m.Meter, code.Sites)
}

// checkNotBroken ends the run for good if some code can no longer be run, even a handler's.
func (e *engine) checkNotBroken() {
	if e.region.isBroken {
		panic(&machine.Stop{Kind: machine.OutOfMemory, Cause: errBrokenCode})
	}
}

var errBrokenCode = errors.New("the system has refused to let the machine's code run again")

// chargeCode counts the memory that code and its sites take. Code is never freed, so under
// a heap limit it may take only a quarter as much again.
func (e *engine) chargeCode(code amd64.Code) {
	e.compiled += int64(len(code.Bytes))
	for i := range code.Sites {
		e.compiled += siteBytes + rootBytes*int64(len(code.Sites[i].Roots))
	}
	quota.Take(siteBytes * len(code.Sites))
	limit := e.m.Limits.Heap
	if limit != 0 && e.compiled > max(limit/4, leastCodeLimit) {
		panic(heap.ErrLimit)
	}
}

// store is the engine as its translator sees it.
type store struct{ *engine }

// NewWords implements translate.Store.
func (e store) NewWords(n int) int32 {
	e.compiled += int64(n) * heap.WordSize
	return e.region.take(n * heap.WordSize)
}

// Word implements translate.Store.
func (e store) Word(position int32) *uint64 { return e.region.word(position) }

// Words implements translate.Store.
func (e store) Words(position, n int32) []heap.Value { return wordsOf(e.region.memory[position:])[:n] }

// NewEntry implements translate.Store.
func (e store) NewEntry() int32 {
	position := e.NewWords(1)
	*e.region.word(position) = e.region.address(e.stubs.ColdUnit)
	return position
}
