package translate

// This file defines the state of one translation, and adds operations to its graph.

import "github.com/omlvm/omlvm/internal/vm/native/ssa"

// A unitBuilder makes the graph of one unit.
type unitBuilder struct {
	*Translator
	path  // the current one
	g     *ssa.Graph
	unit  *Unit
	frame *frame // the function being walked; nil in an adaptor

	optimising bool
	budget     int32 // the position of the unit's budget; 0 if it has no probes

	// What the graph holds so far.
	probes      int   // the places that spend the budget
	samples     int   // the checks for the profiler
	inlinedSize int   // in instructions of bytecode
	formulaSize int   // in steps
	passedLoop  bool  // whether a continuation has come to a later loop, or is past loopsEnd
	loopsEnd    int32 // the end of the loops that a continuation starts in
	callsML     bool  // whether there is a call that is not inlined

	// firstFields has the first field of each parameter whose class or instance is known.
	// One of these parameters may be self, and the others are closures.
	firstFields map[*ssa.Value]*ssa.Value
	self        *ssa.Value

	lastRemainder lowBits
	lastStamp     int // see keepCommon
}

// emit appends an operation to the current path.
func (b *unitBuilder) emit(op ssa.Op, rep ssa.Rep, aux int64, args ...*ssa.Value) *ssa.Value {
	v := b.g.NewValue(b.block, op, rep, aux, args...)
	b.g.Place(b.block)
	b.block.Values = b.g.Lists().Append(b.block.Values, v)
	b.work++
	// Only a new block, which is itself private, can hold a private block and keep it so.
	if op != ssa.Alloc {
		for _, arg := range args {
			b.expose(arg)
		}
	}
	if op.MayExit() && b.frame != nil {
		v.Origin = b.frame.origin()
	}
	return v
}

// runtime leaves the current instruction to the machine.
func (b *unitBuilder) runtime(operands ...*ssa.Value) *ssa.Value {
	v := b.service(ssa.Runtime, 0, operands...)
	b.forgetAtCall()
	return v
}

// service has the machine do some work. The caller must forget what that may make false.
func (b *unitBuilder) service(op ssa.Op, aux int64, operands ...*ssa.Value) *ssa.Value {
	b.sample(workBeforeCall)
	return b.emit(op, ssa.Tagged, aux, operands...)
}
