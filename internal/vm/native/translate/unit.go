package translate

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// maxOptimised is the length of the longest function that is translated twice.
const maxOptimised = 50_000

// start opens the graph with a block that takes n arguments, which it returns.
func (b *builder) start(n int32) []*ssa.Value {
	b.block = b.g.NewBlock()
	b.block.Frequency = 1
	args := make([]*ssa.Value, n, n+1)
	for i := range args {
		args[i] = b.emit(ssa.Param, ssa.Tagged, int64(i))
	}
	return args
}

// function builds an instance, a variant or a continuation.
func (b *builder) function() {
	u := b.unit
	if u.generation == 0 {
		b.m.Tables.Translating(u.instance)
	}
	f := b.newFrame(u.instance, &destination{})
	b.plan(f)
	var slots []*ssa.Value
	if u.resume != 0 {
		slots = b.start(f.Depths[u.resume-1])
	} else {
		slots = b.start(f.Arity)
		slices.Reverse(slots)
		if f.Captures > 0 {
			slots = append(slots, b.emit(ssa.Param, ssa.Tagged, ssa.ClosureParam))
		}
	}
	if u.isGeneral() {
		b.g.Arity, b.g.Closed = f.Arity, f.Captures == 0
	}
	b.frame = f
	b.assume(f, slots)
	poll := b.emit(ssa.Poll, ssa.Nothing, 0)
	if !b.optimising {
		b.spend(ssa.LessEqual)
	}
	b.openCells(f)
	for _, v := range slots {
		b.push(v)
	}
	if u.resume != 0 {
		b.resumeLoop(f, u.resume-1)
	} else {
		b.enter(f)
	}
	b.walk(f)
	if b.optimising && u.resume == 0 {
		f.profile.expanded = len(f.Code) + b.inlined
	}
	if !b.calls {
		poll.Block.Values = slices.DeleteFunc(poll.Block.Values, func(v *ssa.Value) bool { return v == poll })
	}
}

// plan decides whether to optimise, and gives the unit a budget if it may be
// translated again.
func (b *builder) plan(f *frame) {
	u := b.unit
	if f.summary.inCells || len(f.Code) > maxOptimised {
		b.unprofiled = true
		return
	}
	if u.generation == 0 && !u.isGeneral() {
		// The profile that the instance already has will do, if it covers this unit.
		c := f.profile.counter(entryCounter)
		if u.resume != 0 {
			c = f.profile.counter(f.summary.loops[u.resume-1].counter)
		}
		if *b.store.Word(int32(c)) > 0 {
			u.generation = 1
		}
	}
	b.optimising, b.unprofiled = u.generation > 0, u.generation == 0
	if u.generation < lastGeneration {
		b.budget = b.store.NewWords(1)
		*b.store.Word(b.budget) = uint64(b.warmUp << u.generation)
	}
}

// assume records what is known of the slots on entry.
func (b *builder) assume(f *frame, slots []*ssa.Value) {
	if !b.optimising {
		return
	}
	b.firstFields = map[*ssa.Value]*ssa.Value{}
	for _, k := range b.unit.known {
		if k.op == ssa.Const && k.aux != 0 {
			b.firstFields[slots[k.slot]] = b.word(k.aux)
		} else if k.aux != 0 {
			slots[k.slot] = b.g.Constant(k.op, k.aux)
		}
	}
	binding, self := f.instance.Binding, int(f.Arity-1)
	if binding != nil && !f.summary.assigned.has(self) && !b.updatesMethods() &&
		slices.ContainsFunc(binding.Class.Methods, func(m code.Method) bool { return m.Function == f.instance.Index }) {
		b.self, b.firstFields[slots[self]] = slots[self], b.constant(binding.Table.Word())
	}
}

func (b *builder) openCells(f *frame) {
	if b.g.Cells = int32(f.summary.shared.rank(maxSlots)); f.summary.inCells {
		b.g.Cells = f.MaxDepth
	}
	if b.g.Cells > 0 {
		b.emit(ssa.OpenCells, ssa.Nothing, 0)
	}
}

// resumeLoop installs the handlers that cover the head of a loop, and goes there.
func (b *builder) resumeLoop(f *frame, head int32) {
	var tries []int32
	for try := f.summary.marks[head].try; try != 0; try = f.summary.marks[try-1].try {
		tries = append(tries, try-1)
	}
	for _, try := range slices.Backward(tries) {
		b.try(f, try)
	}
	b.goTo(f, head)
}

// adaptor builds the application of an unknown instance to too few or too many arguments.
func (b *builder) adaptor() {
	m := b.unit.adaptor
	args := b.start(m.Count)
	var closure *ssa.Value
	if !m.Closed {
		closure = b.emit(ssa.Param, ssa.Tagged, ssa.ClosureParam)
	}
	instance := b.offset(b.emit(ssa.Param, ssa.Word, ssa.InstanceParam), 1)
	if m.Count < m.Arity {
		b.emit(ssa.Return, ssa.Nothing, 0, b.partial(instance, closure, args, m.Arity))
		return
	}
	b.emit(ssa.Poll, ssa.Nothing, 0)
	if closure == nil {
		closure = b.constant(heap.Unit)
	}
	function := b.emit(ssa.CallInstance, ssa.Tagged, 0, append(slices.Clip(args[:m.Arity]), closure, instance)...)
	function.Flags = ssa.WithClosure
	b.emit(ssa.Apply, ssa.Nothing, 0, append(args[m.Arity:], function)...).Flags = ssa.Tail
}
