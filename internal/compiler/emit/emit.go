// Package emit turns a unit's intermediate form into stack code.
//
// It promotes references that do not escape to slots, converts closures, and
// generates code in one pass that knows where each value goes: to the stack,
// nowhere, or back to the caller. It inlines nothing, so the code follows the
// source, and it emits no unreachable instruction, as the verifier requires.
package emit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// The costs of an instruction, a constant or a variable, and of a function, in steps of the budget.
const nodeSteps, functionSteps = 6, 50

// emitter holds the tables of the unit being compiled.
type emitter struct {
	unit       *ir.Unit
	budget     *source.Budget
	files      []*source.File // as in program.Files
	program    *code.Program
	functions  map[string]int32 // by symbol
	globals    map[string]int32
	labels     map[string]int32
	primitives map[code.PrimitiveRef]int32
	classes    map[*ir.Class]int32
	closures   map[int32]int32 // a closed function's constant
	borrowed   []*source.File

	// emptyString is the constant for every "" of the unit, or code.None.
	emptyString int32

	// declared counts the functions within the definitions of each symbol.
	declared map[string]int

	// The state of the definition being compiled.
	symbol  string
	free    map[*ir.Lambda][]*ir.Var
	statics map[*ir.Var]static
	traced  *ir.Emitted // the function being compiled, if the unit has a trace
}

// Unit compiles a lowered unit. It fails only if the unit passes a limit of the
// bytecode.
func Unit(unit *ir.Unit) (compiled *object.Unit, err error) {
	defer source.Recover(&err)
	e := &emitter{
		unit:       unit,
		budget:     unit.File.Budget,
		files:      append([]*source.File{unit.File}, unit.Used...),
		program:    &code.Program{Finish: code.None},
		functions:  map[string]int32{},
		globals:    map[string]int32{},
		labels:     map[string]int32{},
		primitives: map[code.PrimitiveRef]int32{},
		classes:    map[*ir.Class]int32{},
		closures:   map[int32]int32{},
		declared:   map[string]int{},

		emptyString: code.None,
	}
	for _, file := range e.files {
		e.program.Files = append(e.program.Files, describeFile(unit, file))
	}
	compiled = &object.Unit{Name: unit.Name, Library: unit.Library, Code: e.program}
	for _, definition := range unit.Definitions {
		compiled.Steps = append(compiled.Steps, e.definition(definition))
	}
	compiled.Borrowed = e.borrowed
	return compiled, nil
}

// borrow notes that the debug information depends on a span, which may be of another file.
func (e *emitter) borrow(span source.Span) {
	if !span.IsZero() && !slices.Contains(e.files, span.File) && !slices.Contains(e.borrowed, span.File) {
		e.borrowed = append(e.borrowed, span.File)
	}
}

func describeFile(unit *ir.Unit, file *source.File) code.File {
	described := code.File{Name: file.Name, Unit: cmp.Or(unit.Shown, unit.Name), Library: unit.Library}
	if !unit.Library {
		described.Text = file.Text
	}
	for _, d := range file.LineDirectives() {
		described.Directives = append(described.Directives, code.LineDirective{From: int32(d.From), Name: d.Name, Line: int32(d.Line)})
	}
	return described
}

func (e *emitter) definition(d ir.Definition) object.Step {
	e.budget.SpendAt(cmp.Or(d.Span, e.unit.File.Span(0, 0)), nodeSteps)
	e.symbol = cmp.Or(d.Symbol, ir.Symbol(e.unit.Name, ""))
	step := object.Step{Function: code.None, Init: code.None, Constant: code.None, Optional: d.Optional}
	if d.Symbol != "" && ir.IsConstant(d.Body) {
		step.Constant, step.Defines = e.constant(d.Body), []int32{e.global(d.Symbol)}
		return step
	}
	lambda, isFunction := d.Body.(*ir.Lambda)
	if isFunction && d.Symbol != "" {
		step.Function = e.known(ir.Known{Symbol: d.Symbol, Arity: len(lambda.Params)})
		e.topFunction(step.Function, lambda)
		return step
	}
	if d.Symbol != "" {
		d.Body = &ir.SetGlobal{Symbol: d.Symbol, Value: d.Body}
	}
	// The step's frame must outlast its calls, for backtraces to show it.
	body := ir.Sequence(d.Body, ir.UnitValue)
	lambda = &ir.Lambda{Name: e.program.Files[0].Unit, Span: d.Span, Params: []*ir.Var{{}}, Body: body, Hidden: d.Span.IsZero()}
	step.Init = e.declare(lambda, 0, code.None)
	e.topFunction(step.Init, lambda)
	e.findGlobals(&body, &step)
	return step
}

// findGlobals records the globals that a step sets. It reads the tree and not the
// code, from which a SetGlobal after a raise is missing.
func (e *emitter) findGlobals(body *ir.Expr, step *object.Step) {
	if set, ok := (*body).(*ir.SetGlobal); ok {
		step.Defines = append(step.Defines, e.global(set.Symbol))
		return
	}
	ir.Operands(*body, func(child *ir.Expr) { e.findGlobals(child, step) })
}

func (e *emitter) topFunction(index int32, lambda *ir.Lambda) {
	promoteReferences(e.budget, lambda)
	e.free, e.statics = freeVariables(e.budget, lambda), map[*ir.Var]static{}
	e.define(index, lambda, nil)
}

// declare adds a function to the table, so that it can be called before it has code.
func (e *emitter) declare(lambda *ir.Lambda, captures int, class int32) int32 {
	checkCount(lambda.Span, len(lambda.Params), "parameters")
	checkCount(lambda.Span, captures, "captured variables")
	index := int32(len(e.program.Functions))
	e.budget.Spend(functionSteps)
	e.budget.SpendOnText(len(e.symbol) + len(lambda.Name))
	e.declared[e.symbol]++
	e.program.Functions = append(e.program.Functions, &code.Function{
		Symbol:   fmt.Sprintf("%s#%d", e.symbol, e.declared[e.symbol]),
		Arity:    int32(len(lambda.Params)),
		Captures: int32(captures),
		Class:    class,
	})
	return index
}

func checkCount(span source.Span, count int, what string) {
	if limit := code.MaxFields - code.FirstVariable; count > limit {
		panic(source.Errorf(span, "This has %d %s, and the limit is %d.", count, what, limit))
	}
}

// intern returns the index of key in a table, to which it may add value.
func intern[K comparable, V any](indices map[K]int32, table *[]V, key K, value func() V) int32 {
	index, ok := indices[key]
	if !ok {
		entry := value()
		index = int32(len(*table))
		indices[key], *table = index, append(*table, entry)
	}
	return index
}

func (e *emitter) known(k ir.Known) int32 {
	return intern(e.functions, &e.program.Functions, k.Symbol, func() *code.Function {
		return &code.Function{Symbol: k.Symbol, Arity: int32(k.Arity), Class: code.None, Debug: code.FunctionDebug{File: code.None}}
	})
}

func (e *emitter) global(symbol string) int32 {
	return intern(e.globals, &e.program.Globals, symbol, func() string { return symbol })
}

func (e *emitter) label(name string) int32 {
	return intern(e.labels, &e.program.Labels, name, func() string { return name })
}

func (e *emitter) primitive(name string, arity int) int32 {
	ref := code.PrimitiveRef{Name: name, Arity: int32(arity)}
	return intern(e.primitives, &e.program.Primitives, ref, func() code.PrimitiveRef { return ref })
}
