package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// maxAllocatedFields is the size of the largest block that one instruction can make.
const maxAllocatedFields = code.MaxFields - code.FirstVariable

// data lowers the expressions that build, read and change data, or returns nil.
func (l *lowerer) data(e *typed.Expr) ir.Expr {
	switch d := e.Desc.(type) {
	case *typed.Tuple:
		return ir.Immutable(0, l.exprs(d.Elems)...)
	case *typed.Construct:
		l.noteHiding(e, d.Constructor)
		return l.construct(e.Env, d)
	case *typed.Variant:
		hash := ir.Int(types.HashTag(d.Tag))
		if d.Arg == nil {
			return hash
		}
		return ir.Immutable(0, hash, l.expr(d.Arg))
	case *typed.List:
		return list(l.exprs(d.Elems))
	case *typed.Array:
		return l.array(elementsOf(e.Env, e.Type), l.exprs(d.Elems))
	case *typed.Record:
		return l.recordExpr(e.Env, d)
	case *typed.GetField:
		return getField(l.expr(d.Record), d.Field)
	case *typed.SetField:
		return setField(l.expr(d.Record), d.Field, l.expr(d.Value), isImmediate(d.Value))
	case *typed.Lazy:
		return l.suspension(d.Body)
	case *typed.RowExtend:
		return l.rowExtension(d)
	case *typed.RowField:
		return l.rowField(d)
	}
	return nil
}

func constant(c syntax.Constant) ir.Expr {
	switch c.Kind {
	case syntax.Int32Constant:
		return ir.Wide{Tag: code.TagInt32, Value: c.Int}
	case syntax.Int64Constant:
		return ir.Wide{Tag: code.TagInt64, Value: c.Int}
	case syntax.NativeintConstant:
		return ir.Wide{Tag: code.TagNativeint, Value: c.Int}
	case syntax.FloatConstant:
		return ir.Float(c.Float)
	case syntax.StringConstant:
		return ir.String(c.Text)
	default:
		return ir.Int(c.Int)
	}
}

// construct applies a constructor. An exception, or a constructor of an open type,
// is a value itself, which comes before the arguments in their block.
func (l *lowerer) construct(env *types.Env, d *typed.Construct) ir.Expr {
	k := d.Constructor
	args := l.exprs(d.Args)
	switch {
	case k.Kind == types.ConstantConstructor:
		return ir.Int(k.Tag)
	case isItsArgument(k):
		return args[0]
	case k.Kind == types.BlockConstructor:
		return ir.Immutable(code.Tag(k.Tag), args...)
	}
	slot := l.path(env, types.Constructors, k.Path)
	if len(args) == 0 {
		return slot
	}
	return ir.Allocate(0, slices.Insert(args, 0, slot)...)
}

// isItsArgument reports whether k adds nothing around its argument: it is unboxed, or
// the argument is an inline record, which bears k's tag.
func isItsArgument(k *types.Constructor) bool {
	return k.Kind == types.UnboxedConstructor || k.Inline != nil
}

// list conses from the end. A long list is built in a variable, so that the
// expression is not as deep as the list is long.
func list(elements []ir.Expr) ir.Expr {
	const maxNested = 32
	tail := ir.Expr(ir.Int(0))
	for len(elements) > 0 {
		last := len(elements) - 1
		if len(elements) > maxNested && !ir.IsConstant(elements[last]) {
			return consInSteps(elements, tail)
		}
		tail = ir.Immutable(0, elements[last], tail)
		elements = elements[:last]
	}
	return tail
}

// consInSteps puts elements before tail with one assignment for each.
func consInSteps(elements []ir.Expr, tail ir.Expr) ir.Expr {
	built := &ir.Var{Assigned: true}
	var steps []ir.Expr
	for _, element := range slices.Backward(elements) {
		steps = append(steps, &ir.Assign{Var: built, Value: ir.Allocate(0, element, built)})
	}
	return &ir.Let{Var: built, Value: tail, Body: ir.Sequence(append(steps, built)...)}
}

// array lowers [| elements |], whose kind is one of code.AnyElements and its kin.
// A long array of constants is copied from a constant.
func (l *lowerer) array(kind int32, elements []ir.Expr) ir.Expr {
	const copiedFrom = 8 // elements, if all are constant
	count := int32(len(elements))
	constant := count >= copiedFrom && all(elements, ir.IsConstant)
	floats := floatConstants(elements)
	switch {
	case count == 0:
		return &ir.Block{}
	case constant && floats != nil:
		return ir.Do(code.Duplicate, floats)
	case constant:
		return ir.Do(code.Duplicate, &ir.Block{Fields: elements})
	case count > maxAllocatedFields:
		return ir.Call(l.Library("Stdlib__Array", "of_list"), list(elements))
	case kind == code.FloatElements:
		return &ir.Op{Op: code.Floats, A: count, Args: elements}
	case kind == code.AnyElements:
		return &ir.Op{Op: code.Array, A: count, Args: elements}
	}
	return ir.Allocate(0, elements...)
}

// floatConstants returns a flat block of values, if all are float literals.
func floatConstants(values []ir.Expr) *ir.Floats {
	var floats []float64
	for _, value := range values {
		x, ok := value.(ir.Float)
		if !ok {
			return nil
		}
		floats = append(floats, float64(x))
	}
	return &ir.Floats{Values: floats}
}

// recordExpr lowers { fields } and { old with fields }. A record of constants is
// itself a constant, shared by all evaluations, unless a field is mutable.
func (l *lowerer) recordExpr(env *types.Env, d *typed.Record) ir.Expr {
	var c chain
	var old ir.Expr
	if d.From != nil {
		old = c.atom(l.expr(d.From))
	}
	mutable := slices.ContainsFunc(d.Fields, func(f typed.RecordField) bool { return f.Field.Mutable })
	values := each(d.Fields, func(f typed.RecordField) ir.Expr {
		if f.Value == nil {
			return getField(old, f.Field)
		}
		return l.expr(f.Value)
	})
	switch first := d.Fields[0].Field; {
	case first.Layout == types.UnboxedRecord:
		return c.end(values[0])
	case first.Layout == types.FloatRecord:
		if floats := floatConstants(values); floats != nil && !mutable {
			return c.end(floats)
		}
		return c.end(&ir.Op{Op: code.Floats, A: int32(len(values)), Args: values})
	case first.Layout == types.ExtensionRecord:
		constructor := l.path(env, types.Constructors, first.Path)
		return c.end(ir.Allocate(0, slices.Insert(values, 0, constructor)...))
	case mutable:
		return c.end(ir.Allocate(code.Tag(first.Tag), values...))
	default:
		return c.end(ir.Immutable(code.Tag(first.Tag), values...))
	}
}

// position returns a field's index in its block. The inline record of an exception
// comes after the constructor.
func position(f *types.RecordField) int32 {
	if f.Layout == types.ExtensionRecord {
		return int32(f.Index + 1)
	}
	return int32(f.Index)
}

func getField(record ir.Expr, f *types.RecordField) ir.Expr {
	op := code.Field
	switch {
	case f.Layout == types.UnboxedRecord:
		return record
	case f.Layout == types.FloatRecord:
		op = code.FloatField
	case f.Mutable:
		op = code.MutableField
	}
	return &ir.Op{Op: op, A: position(f), Args: []ir.Expr{record}}
}

// setField assigns a field. A value that is known to be immediate needs no write barrier.
func setField(record ir.Expr, f *types.RecordField, value ir.Expr, immediate bool) ir.Expr {
	if f.Layout == types.FloatRecord {
		return &ir.Op{Op: code.SetFloatField, A: position(f), Args: []ir.Expr{record, value}}
	}
	return &ir.Op{Op: code.SetField, A: position(f), B: flag(immediate), Args: []ir.Expr{record, value}}
}

// flag returns a boolean as an instruction's operand.
func flag(set bool) int32 {
	if set {
		return 1
	}
	return 0
}

// suspension lowers lazy body. What is already a value starts out forced.
func (l *lowerer) suspension(body *typed.Expr) ir.Expr {
	if isNameOrLiteral(body) {
		return ir.Allocate(code.TagForward, l.expr(body))
	}
	defer l.enter("(lazy)")()
	thunk := &ir.Lambda{Name: l.name, Span: body.Span, Params: []*ir.Var{{}}, Body: l.statement(body)}
	l.noteThunk(thunk, body)
	return ir.Allocate(code.TagLazy, thunk)
}

// force reads a forced value in line, and leaves the rest to the library.
func (l *lowerer) force(suspension ir.Expr) ir.Expr {
	return ir.Share(suspension, func(v ir.Expr) ir.Expr {
		forced := same(ir.Do(code.TagOf, v), ir.Int(code.TagForward))
		return &ir.If{
			Condition: &ir.If{Condition: ir.Do(code.IsInt, v), Then: ir.False, Else: forced},
			Then:      ir.Do(code.MutableField, v),
			Else:      ir.Call(l.Library("Omlvm_lazy", "force"), v),
		}
	})
}
