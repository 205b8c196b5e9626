package translate

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A destination is where the result of a call goes. The zero value is the unit's caller.
type destination struct {
	// call is the innermost call that is waiting for the result.
	call *ssa.Origin
	// frame, unless nil, goes on to test the result, which is done on each path that has
	// one. A boolean or an option that is only tested then need not be made. Otherwise
	// the results are gathered.
	frame   *frame
	results *join
}

func (d *destination) returns() bool { return d.frame == nil && d.results == nil }

// deliver ends the current path by sending v to d.
func (b *builder) deliver(d *destination, v *ssa.Value) {
	switch {
	case d.returns():
		b.sample(workBeforeCall)
		b.emit(ssa.Return, ssa.Nothing, 0, v)
		b.suspend()
	case d.frame != nil:
		b.sample(workBeforeInline)
		b.testResult(d.frame, v)
	default:
		b.sample(workBeforeInline)
		b.arrive(d.results, v)
	}
}

// produce runs a translation that delivers the result of the current instruction.
func (b *builder) produce(f *frame, translate func(*destination)) {
	if f.Code[f.pc].Op.Info().Flags&code.Leaves != 0 {
		translate(f.result)
		return
	}
	if b.optimising && f.testAfterCall() != 0 {
		translate(&destination{call: f.origin(), frame: f})
	} else if v := b.gather(translate); v != nil {
		b.push(v)
	}
}

// testAfterCall returns the pc of a test of the current call's result, if that comes at
// once and takes either the result or a copy. Otherwise it returns 0.
func (f *frame) testAfterCall() int32 {
	pc := f.pc + 1
	if f.Code[pc] == (code.Instr{Op: code.Local, A: f.Depths[pc] - 1}) && !f.summary.marks[pc].isHead {
		pc++
	}
	const mostRepeated = 8 // cases
	in := f.Code[pc]
	if (in.Op == code.JumpIf || in.Op == code.JumpIfNot || in.Op == code.Switch && countersOf(f.Function, in) <= mostRepeated) &&
		!f.summary.marks[pc].isHead {
		return pc
	}
	return 0
}

// testResult carries out the test after the call that f is making, on one of its results.
func (b *builder) testResult(f *frame, v *ssa.Value) {
	pc, before := f.testAfterCall(), f.slots
	if pc > f.pc+1 {
		f.slots = append(f.slots, v)
	}
	b.test(f, pc, v)
	f.slots = before
}

// gather merges the results of a translation. It returns nil if there are none.
func (b *builder) gather(translate func(*destination)) *ssa.Value {
	d := &destination{call: b.frame.origin(), results: &join{}}
	translate(d)
	if results := b.merge(d.results); results != nil {
		return results[0]
	}
	return nil
}

func (b *builder) callInstruction(f *frame, in code.Instr) {
	args := b.popAll(b.m.Program.Pops(in))
	if in.Op >= code.Send && b.m.CountsSends {
		b.emit(ssa.CountSend, ssa.Nothing, 0, args[0])
	}
	b.produce(f, func(d *destination) {
		switch in.Op {
		case code.Call, code.TailCall:
			b.apply(f, args[0], args[1:], d)
		case code.CallKnown, code.TailCallKnown:
			b.callKnown(f, in, args, d)
		case code.Send, code.TailSend:
			b.send(f, in.A, args, d)
		case code.SelfSend, code.TailSelfSend:
			b.invoke(f.instance.Binding.Methods[in.A], nil, args, d)
		default:
			b.invoke(f.instance.Binding.Supers[in.A], nil, args, d)
		}
	})
}

func (b *builder) callKnown(f *frame, in code.Instr, operands []*ssa.Value, d *destination) {
	callee := b.m.Tables.InstanceFor(in.A, f.instance.Binding)
	if callee == f.instance && in.Op == code.TailCallKnown {
		if b.increment(f.profile.counter(selfLoopCounter)); f.selfLoop != nil {
			slices.Reverse(operands)
			b.repeat(f.selfLoop, operands)
			return
		}
	}
	if callee.Function.Captures > 0 {
		b.invoke(callee, operands[0], operands[1:], d)
	} else {
		b.invoke(callee, nil, operands, d)
	}
}

// apply applies any closure. If f is not nil, the call is its current instruction.
func (b *builder) apply(f *frame, closure *ssa.Value, args []*ssa.Value, d *destination) {
	b.dispatch(f, dispatcher{
		subject: closure,
		resolve: func(word heap.Value) *dispatch.Instance { return b.m.Tables.Instance(word.Int()) },
		call:    func(callee *dispatch.Instance) { b.invoke(callee, closure, args, d) },
		general: func() { b.call(ssa.Apply, 0, 0, append(slices.Clip(args), closure), d) },
	})
}

func (b *builder) send(f *frame, label int32, args []*ssa.Value, d *destination) {
	b.dispatch(f, dispatcher{
		subject: args[0],
		resolve: func(word heap.Value) *dispatch.Instance {
			return b.m.Tables.Instance(int64(b.m.Tables.Lookup(word, label)))
		},
		call:    func(callee *dispatch.Instance) { b.invoke(callee, nil, args, d) },
		general: func() { b.call(ssa.Send, int64(label), 0, args, d) },
	})
}

// invoke applies a known instance to any number of arguments. The closure may be nil
// if the instance captures nothing.
func (b *builder) invoke(callee *dispatch.Instance, closure *ssa.Value, args []*ssa.Value, d *destination) {
	arity := callee.Function.Arity
	switch {
	case len(args) < int(arity):
		b.deliver(d, b.partial(b.integer(int64(callee.Number)), closure, args, arity))
		return
	case len(args) > int(arity):
		if function := b.gather(func(first *destination) { b.invoke(callee, closure, args[:arity], first) }); function != nil {
			b.apply(nil, function, args[arity:], d)
		}
		return
	}
	slots := slices.Clone(args)
	slices.Reverse(slots)
	if callee.Function.Captures == 0 {
		closure = nil
	} else {
		slots = append(slots, closure)
	}
	if b.worthInlining(callee, slots) {
		b.inline(callee, slots, d)
	} else {
		b.callUnit(b.variant(callee, slots), args, closure, d)
	}
}

// partial makes the closure for an instance applied to fewer arguments than its arity.
func (b *builder) partial(instance, closure *ssa.Value, args []*ssa.Value, arity int32) *ssa.Value {
	if len(args)+1 >= code.MaxFields {
		b.m.Fault("a partial application has too many arguments")
	}
	if closure == nil {
		closure = b.alloc(code.TagClosure, instance)
	}
	return b.closure(b.m.Tables.Partial(len(args), int(arity)-len(args)), append([]*ssa.Value{closure}, args...))
}

func (b *builder) closure(instance *dispatch.Instance, captures []*ssa.Value) *ssa.Value {
	return b.alloc(code.TagClosure, append([]*ssa.Value{b.integer(int64(instance.Number))}, captures...)...)
}

func (b *builder) callUnit(u *Unit, args []*ssa.Value, closure *ssa.Value, d *destination) {
	var flags ssa.Flags
	if closure != nil {
		args, flags = append(slices.Clip(args), closure), ssa.WithClosure
	}
	if u.Installed || u == b.unit {
		flags |= ssa.Linked
	}
	b.call(ssa.Call, int64(u.Entry), flags, args, d)
}

// call emits a call that is not inlined.
func (b *builder) call(op ssa.Op, aux int64, flags ssa.Flags, args []*ssa.Value, d *destination) {
	b.calls = true
	if op != ssa.Call || aux != int64(b.unit.Entry) {
		b.sample(workBeforeCall)
	}
	if d.returns() {
		b.emit(op, ssa.Nothing, aux, args...).Flags = flags | ssa.Tail
		b.suspend()
		return
	}
	v := b.emit(op, ssa.Tagged, aux, args...)
	v.Flags, v.Origin = flags, d.call
	b.forgetAtCall()
	b.deliver(d, v)
}
