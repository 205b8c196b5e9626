package native

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
)

const (
	// defaultWarmUp makes the time spent in plain code about that of optimising it.
	defaultWarmUp = 1000
	stressWarmUp  = 2

	// siteBytes is roughly what a site takes of Go's heap, with its origin.
	siteBytes = 128
	// leastCodeLimit is what code may take however small the heap's limit is.
	leastCodeLimit = 16 << 20
)

// compileApplied compiles the instance of a number, which ML may have forged.
func (e *engine) compileApplied(number int32) {
	if e.translator == nil {
		e.translator = translate.New(e.m, store{e}, e.warmUp())
	}
	instance := e.m.Tables.Instance(int64(number))
	e.entryOf(e.translator.Unit(instance))
	e.state.Jump = e.entries[instance.Number]
}

func (e *engine) warmUp() int {
	switch {
	case e.options.WarmUp != 0:
		return e.options.WarmUp
	case e.m.Stressed():
		return stressWarmUp
	default:
		return defaultWarmUp
	}
}

// entryOf returns the address of a unit's code, compiling it the first time.
func (e *engine) entryOf(u *translate.Unit) uint64 {
	if !u.Installed {
		e.compile(u)
	}
	return *e.region.word(u.Entry)
}

// compile makes the next generation of a unit, and sends its callers there.
func (e *engine) compile(u *translate.Unit) {
	graph, optimise := e.translator.Translate(u)
	if e.options.Dump != nil {
		graph.Name = u.String()
	}
	check := e.options.Check || e.m.Stressed()
	if err := graph.Prepare(ssa.Options{Optimise: optimise, Check: check, Dump: e.options.Dump}); err != nil {
		panic(fmt.Sprintf("BUG: the graph of %v is broken %v", u, err))
	}
	// A profile of allocations needs a site for each.
	code := e.generator.Generate(graph, e.region.end, optimise && !e.m.Sampled())
	e.install(code)
	for i := range code.Sites {
		if code.Sites[i].Kind == amd64.Spend {
			code.Sites[i].Detail = u.Entry
		}
	}
	*e.region.word(u.Entry), u.Installed = e.region.address(code.Entry), true
	if graph.Arity > 0 {
		e.entries[u.Instance().Number] = e.region.address(code.Applied)
	}
	if e.options.Dump != nil {
		start := e.region.address(e.region.end) - uint64(len(code.Bytes))
		_, _ = fmt.Fprintf(e.options.Dump, "== %s as code at %#x\n%x\n", graph.Name, start, code.Bytes) // a dump must not end the run
	}
}

func (e *engine) install(code amd64.Code) {
	// A failure leaves the generator with routines that were never placed, so it is final.
	if e.broken {
		panic(heap.ErrNoMemory)
	}
	e.broken = true
	e.allowFrame(code.FrameSize)
	e.compiled += int64(len(code.Bytes))
	for i := range code.Sites {
		e.compiled += siteBytes + 4*int64(len(code.Sites[i].Roots))
	}
	if limit := e.m.Limits.Heap; limit != 0 && e.compiled > max(limit/4, leastCodeLimit) {
		panic(heap.ErrLimit)
	}
	if e.region.install(code.Bytes) != nil {
		panic(heap.ErrNoMemory)
	}
	e.sites.addAll(code.Sites)
	e.broken = false
}

// store is the engine as its translator sees it.
type store struct{ *engine }

func (e store) NewWords(n int) int32 {
	e.compiled += int64(n) * heap.WordSize
	return e.region.take(n * heap.WordSize)
}

func (e store) Word(position int32) *uint64 { return e.region.word(position) }

func (e store) NewEntry() int32 {
	position := e.NewWords(1)
	*e.region.word(position) = e.region.address(e.stubs.Compile)
	return position
}

// A pool lists the words that hold the constants of generated code that may move.
type pool struct {
	positions []int32
	aged      int // how many of the first hold no young block
	// byValue finds the first indexed of them, and recent those that are not aged.
	indexed         int
	byValue, recent map[heap.Value]int32
}

func (e store) Root(v heap.Value) int32 {
	p := &e.pool
	if p.byValue == nil {
		p.byValue, p.indexed = map[heap.Value]int32{}, 0
	}
	for ; p.indexed < p.aged; p.indexed++ {
		p.byValue[heap.Value(*e.region.word(p.positions[p.indexed]))] = p.positions[p.indexed]
	}
	v &= e.m.Mask
	position := max(p.byValue[v], p.recent[v])
	if position == 0 {
		if position = e.NewWords(1); p.recent == nil {
			p.recent = map[heap.Value]int32{}
		}
		*e.region.word(position), p.recent[v], p.positions = uint64(v), position, append(p.positions, position)
	}
	return position
}

func (e *engine) scanPool(c *heap.Collection) {
	p := &e.pool
	if !c.Minor {
		p.aged, p.byValue = 0, nil
	}
	for _, position := range p.positions[p.aged:] {
		e.visit(c, wordsOf(e.region.above[position:]))
	}
	p.aged, p.recent = len(p.positions), nil
}
