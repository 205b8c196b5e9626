package emit

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A home is where a function finds a variable.
type home struct {
	kind  code.Home
	index int32
}

// static is what is known of a variable wherever it is used.
type static struct {
	function int32 // the function whose closure it holds
	closed   bool  // that closure is a constant, which nothing need capture
}

// assembler builds the code of one function.
type assembler struct {
	*emitter
	f      *code.Function
	homes  map[*ir.Var]home
	exits  map[*ir.Label]*exit
	depth  int32
	tries  int  // handlers installed
	live   bool // whether control can reach the next instruction
	span   source.Span
	placed source.Span // that of the last instruction
	stop   source.Span // the statement that the next instruction starts, if any
	named  []int       // the entries of Debug.Locals that are in scope
}

// define compiles lambda as the declared function index. The function setup, if
// any, gives homes to its free variables.
func (e *emitter) define(index int32, lambda *ir.Lambda, setup func(*assembler)) {
	f := e.program.Functions[index]
	f.Name = lambda.Name
	e.borrow(lambda.Span)
	file := max(0, slices.Index(e.files, lambda.Span.File))
	f.Debug = code.FunctionDebug{File: int32(file), Line: int32(lambda.Span.From().Line), Hidden: lambda.Hidden}
	outer := e.traced
	e.traced = e.unit.Trace.NoteFunction(f.Symbol, lambda, outer)
	defer func() { e.traced = outer }()
	a := &assembler{emitter: e, f: f, homes: map[*ir.Var]home{}, depth: f.EntryDepth(), live: true, span: lambda.Span}
	if setup != nil {
		setup(a)
	}
	for i, v := range lambda.Params {
		a.bind(v, home{code.InSlot, f.Arity - 1 - int32(i)})
	}
	a.expr(lambda.Body, toCaller)
	a.unbind(0)
	f.Debug.Locals = slices.DeleteFunc(f.Debug.Locals, func(l code.LocalName) bool { return l.From == l.To })
}

// file returns the source in which the function's places lie.
func (a *assembler) file() *source.File { return a.files[a.f.Debug.File] }

// bind gives v a home, and brings its name into scope for the debugger.
func (a *assembler) bind(v *ir.Var, h home) {
	a.budget.Spend(nodeSteps)
	a.homes[v] = h
	if a.traced != nil && h.kind == code.InSlot {
		a.traced.Slots[v] = h.index
	}
	if v.Self {
		a.name(code.SelfName, v, h)
	}
	if v.Name != "" && !v.Binder.IsGenerated() {
		a.name(v.Name, v, h)
	}
}

func (a *assembler) name(name string, v *ir.Var, h home) {
	// In the library, the debugger reads only the hidden frames that run effect handlers.
	if a.unit.Library && !a.f.Debug.Hidden {
		return
	}
	a.borrow(v.Binder)
	locals := &a.f.Debug.Locals
	a.named = append(a.named, len(*locals))
	*locals = append(*locals, code.LocalName{
		Name: name, Binder: v.Binder.Start, From: a.pc(), Home: h.kind, Index: h.index, Cell: v.Cell,
	})
}

// unbind ends the scope of all but the first count names.
func (a *assembler) unbind(count int) {
	for _, i := range a.named[count:] {
		a.f.Debug.Locals[i].To = a.pc()
	}
	a.named = a.named[:count]
}

// bindTop makes the top of the stack the home of v.
func (a *assembler) bindTop(v *ir.Var) { a.bind(v, home{code.InSlot, a.depth - 1}) }

func (a *assembler) pc() int32 { return int32(len(a.f.Code)) }

// op appends an instruction, unless it is unreachable.
func (a *assembler) op(op code.Op, operandA, operandB int32) {
	a.budget.Spend(nodeSteps)
	in := code.Instr{Op: op, A: operandA, B: operandB}
	a.depth += op.Info().Pushes - a.program.Pops(in)
	if !a.live {
		return
	}
	if a.depth >= code.MaxDepth {
		panic(source.Errorf(a.span, "This function needs more than %d stack slots.", code.MaxDepth))
	}
	a.place()
	a.f.Code = append(a.f.Code, in)
	a.live = op.Info().Flags&code.Ends == 0
}

func (a *assembler) place() {
	span, stop := cmp.Or(a.stop, a.span), !a.stop.IsZero()
	if span.File != a.file() || span == a.placed && !stop {
		return
	}
	from := span.From()
	a.f.Debug.Places = append(a.f.Debug.Places, code.Place{
		PC: a.pc(), Line: int32(from.Line), Column: int32(from.Column), Start: span.Start, End: span.End, Stop: stop,
	})
	a.placed, a.stop = span, source.Span{}
}

// A target is a place that forward jumps lead to, all at one depth.
type target struct {
	jumps []int32
	depth int32
}

func (a *assembler) jump(op code.Op, t *target) {
	if a.live {
		t.jumps = append(t.jumps, a.pc())
	}
	wasLive := a.live
	a.op(op, 0, 0)
	if wasLive {
		t.depth = a.depth
	}
}

// arrive places t at the next instruction.
func (a *assembler) arrive(t *target) {
	for _, pc := range t.jumps {
		a.f.Code[pc].A = a.pc()
		a.live, a.depth = true, t.depth
	}
}

// drop emits a Pop or a Slide of count values.
func (a *assembler) drop(op code.Op, count int32) {
	if count > 0 {
		a.op(op, count, 0)
	}
}

func (a *assembler) load(v *ir.Var) {
	if s := a.statics[v]; s.closed {
		a.op(code.Const, a.closureConstant(s.function), 0)
		return
	}
	h, ok := a.homes[v]
	switch {
	case !ok:
		panic("BUG: variable " + v.Name + " has no home in " + a.f.Name)
	case h.kind == code.InSlot:
		a.op(code.Local, h.index, 0)
	case h.kind == code.InClosure:
		a.op(code.Captured, h.index, 0)
	default:
		a.op(code.Local, a.f.Arity-1, 0)
		a.op(code.Variable, h.index, 0)
	}
}
