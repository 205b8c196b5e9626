// Package link joins compiled units into a verified program.
//
// It starts from the steps that are not optional and copies only the functions,
// constants, classes and steps that they reach, so a program holds just the part
// of the library that it uses. Tables are filled in order of discovery, which
// depends only on the units. A linker can go on extending its program, which is
// how the toplevel and the debugger add code to a running machine.
package link

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Linker builds a program and its extensions.
type Linker struct {
	find    func(unit string) *object.Unit
	budget  *source.Budget
	program *code.Program
	symbols
	labels     map[string]int32
	primitives map[code.PrimitiveRef]int32
	units      map[string]*unit
	pending    []func() // bodies still to copy
	// unscheduled are the units with inits to schedule.
	unscheduled []*unit
}

// symbols says what the program already holds.
type symbols struct {
	functions map[string]int32
	classes   map[string]int32
	globals   map[string]code.Instr // the Global or Const that reads each
	closures  map[int32]int32       // a closed function's constant
}

// New returns a linker that calls find for each unit that a symbol names.
func New(find func(unit string) *object.Unit, budget *source.Budget) *Linker {
	return &Linker{
		find: find, budget: budget, program: &code.Program{Finish: code.None, Sigpipe: true}, units: map[string]*unit{},
		labels: map[string]int32{}, primitives: map[code.PrimitiveRef]int32{},
		symbols: symbols{map[string]int32{}, map[string]int32{}, map[string]code.Instr{}, map[int32]int32{}},
	}
}

// Rebase makes the linker extend p, which has the same code as what it has linked,
// apart from transient requests.
func (l *Linker) Rebase(p *code.Program) {
	l.program = clone(p)
	clear(l.labels)
	for i, label := range p.Labels {
		l.labels[label] = int32(i)
	}
	clear(l.primitives)
	for i, primitive := range p.Primitives {
		l.primitives[primitive] = int32(i)
	}
}

// clone returns a program that can be appended to without touching p, which other
// linkers may be extending too.
func clone(p *code.Program) *code.Program {
	c := *p
	c.Functions, c.Constants, c.Globals = slices.Clip(p.Functions), slices.Clip(p.Constants), slices.Clip(p.Globals)
	c.Labels, c.Primitives, c.Classes = slices.Clip(p.Labels), slices.Clip(p.Primitives), slices.Clip(p.Classes)
	c.Files, c.Inits = slices.Clip(p.Files), slices.Clip(p.Inits)
	return &c
}

// A Request says what to add to the program.
type Request struct {
	// Units are run in order, after the steps of other units that they need.
	Units []*object.Unit
	// Finish, if not empty, is the symbol of the function that ends the program.
	Finish string
	// Transient is for code whose effects the machine will undo. Later requests
	// then rely on none of the globals that this one sets.
	Transient bool
}

// Link returns the program extended as requested.
func (l *Linker) Link(request Request) (linked *code.Program, err error) {
	defer source.Recover(&err)
	base := *l.program
	if request.Transient {
		saved := l.symbols
		l.symbols = symbols{maps.Clone(l.functions), maps.Clone(l.classes), maps.Clone(l.globals), maps.Clone(l.closures)}
		defer func() { l.symbols, l.units = saved, map[string]*unit{} }()
	}
	roots := make([]*unit, len(request.Units))
	for i, compiled := range request.Units {
		roots[i] = l.open(compiled)
	}
	for _, u := range roots {
		u.requireSteps()
	}
	if request.Finish != "" {
		l.program.Finish = l.function(request.Finish)
	}
	for i := 0; i < len(l.pending); i++ {
		l.pending[i]()
	}
	l.pending = nil
	l.schedule(roots)
	snapshot := *l.program
	if err := code.VerifyEach(&snapshot, &base, l.spendOn); err != nil {
		return nil, fmt.Errorf("internal error: the compiler made bad code: %w", err)
	}
	return &snapshot, nil
}

// schedule appends the inits found: those of other units first, each unit after
// the ones that it uses, and then those of the roots in order.
func (l *Linker) schedule(roots []*unit) {
	done := map[*unit]bool{}
	for _, u := range roots {
		done[u] = true
	}
	var visit func(u *unit)
	visit = func(u *unit) {
		if done[u] {
			return
		}
		done[u] = true
		for _, used := range u.uses {
			visit(used)
		}
		u.flushInits()
	}
	slices.SortFunc(l.unscheduled, func(a, b *unit) int { return cmp.Compare(a.Name, b.Name) })
	for _, u := range l.unscheduled {
		visit(u)
	}
	l.unscheduled = nil
	for _, u := range roots {
		u.flushInits()
	}
}

// defining returns the unit that defines symbol.
func (l *Linker) defining(symbol string) *unit {
	name := object.UnitOf(symbol)
	if u, ok := l.units[name]; ok {
		return u
	}
	compiled := l.find(name)
	u := l.open(compiled)
	if compiled.Library {
		u.requireSteps()
	}
	return u
}

func (l *Linker) function(symbol string) int32 {
	if index, ok := l.functions[symbol]; ok {
		return index
	}
	u := l.defining(symbol)
	return u.function(u.Steps[u.step(symbol)].Function)
}

// global returns the instruction that reads a global.
func (l *Linker) global(symbol string) code.Instr {
	if _, ok := l.globals[symbol]; !ok {
		u := l.defining(symbol)
		u.require(u.step(symbol))
	}
	return l.globals[symbol]
}

// add appends entry to a table and returns its index.
func add[V any](table *[]V, entry V) int32 {
	*table = append(*table, entry)
	return int32(len(*table) - 1)
}

func intern[K comparable](indices map[K]int32, table *[]K, key K) int32 {
	index, ok := indices[key]
	if !ok {
		index = add(table, key)
		indices[key] = index
	}
	return index
}

// The costs of a function, besides one for each instruction, and of a constant, in steps of the budget.
const functionSteps, constantSteps = 20, 8

// spendOn counts one pass over a function.
func (l *Linker) spendOn(f *code.Function) { l.budget.Spend(functionSteps + len(f.Code)) }
