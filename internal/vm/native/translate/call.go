package translate

// This file translates calls and sends.
//
// Each takes the first of these ways that it can. A target that is known or guessed (see
// dispatch.go) is invoked: it is inlined, or else its unit is called directly. Any other
// target gets a general Apply or Send.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *unitBuilder) callInstruction(f *frame, in code.Instr, operands []*ssa.Value) {
	b.withDestination(f, func(d *destination) {
		if in.Op == code.Call || in.Op == code.TailCall {
			b.apply(f, operands[0], operands[1:], d)
		} else {
			b.callKnown(f, in, operands, d)
		}
	})
}

// sendInstruction translates a send, whose first argument is the receiver.
func (b *unitBuilder) sendInstruction(f *frame, in code.Instr, args []*ssa.Value) {
	if b.m.CountsSends {
		b.emit(ssa.CountSend, ssa.Nothing, 0, args[0])
	}
	b.withDestination(f, func(d *destination) {
		switch in.Op {
		case code.Send, code.TailSend:
			b.send(f, in.A, args, d)
		case code.SelfSend, code.TailSelfSend:
			b.invoke(f.instance.Binding.Methods[in.A], nil, args, d)
		case code.SuperSend, code.TailSuperSend:
			b.invoke(f.instance.Binding.Supers[in.A], nil, args, d)
		}
	})
}

func (b *unitBuilder) callKnown(f *frame, in code.Instr, operands []*ssa.Value, d *destination) {
	callee := b.m.Tables.InstanceFor(in.A, f.instance.Binding)
	if callee == f.instance && in.Op == code.TailCallKnown {
		b.increment(f.profile.counter(selfLoopCounter))
		slots := b.g.Lists().Clone(operands)
		slices.Reverse(slots)
		if f.selfLoop != nil && !b.unpacksMore(f, slots) {
			f.slots = append(f.slots[:0], slots...)
			f.stored = 0
			b.repeat(f, f.selfLoop)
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
func (b *unitBuilder) apply(f *frame, closure *ssa.Value, args []*ssa.Value, d *destination) {
	b.dispatch(f, dynamicCall{
		subject: closure,
		resolve: func(word heap.Value) *dispatch.Instance { return b.m.Tables.Instance(word.Int()) },
		direct:  func(callee *dispatch.Instance) { b.invoke(callee, closure, args, d) },
		general: func() { b.emitCall(ssa.Apply, 0, 0, append(slices.Clip(args), closure), d) },
	})
}

func (b *unitBuilder) send(f *frame, label int32, args []*ssa.Value, d *destination) {
	b.dispatch(f, dynamicCall{
		subject: args[0],
		resolve: func(word heap.Value) *dispatch.Instance {
			return b.m.Tables.Instance(int64(b.m.Tables.Lookup(word, label)))
		},
		direct:  func(callee *dispatch.Instance) { b.invoke(callee, nil, args, d) },
		general: func() { b.emitCall(ssa.Send, int64(label), 0, args, d) },
	})
}

// invoke applies a known instance to any number of arguments. The closure may be nil
// if the instance captures nothing.
func (b *unitBuilder) invoke(callee *dispatch.Instance, closure *ssa.Value, args []*ssa.Value, d *destination) {
	arity := callee.Function.Arity
	switch {
	case len(args) < int(arity):
		b.deliver(d, b.partial(b.integer(int64(callee.Number)), closure, args, arity))
	case len(args) > int(arity):
		function := b.gather(func(first *destination) { b.invokeExactly(callee, closure, args[:arity], first) })
		if function != nil {
			b.apply(nil, function, args[arity:], d)
		}
	default:
		b.invokeExactly(callee, closure, args, d)
	}
}

// invokeExactly is invoke, for as many arguments as the instance takes.
func (b *unitBuilder) invokeExactly(callee *dispatch.Instance, closure *ssa.Value, args []*ssa.Value, d *destination) {
	slots := slices.Clone(args)
	slices.Reverse(slots)
	if callee.Function.Captures == 0 {
		closure = nil
	} else {
		slots = append(slots, closure)
	}
	if b.worthInlining(callee, slots) {
		b.inline(callee, slots, d)
	}
	if b.isAlive() {
		u := b.unitToCall(callee, slots)
		b.callUnit(u, b.unpack(u, args), closure, d)
	}
}

// partial makes the closure for an instance applied to fewer arguments than its arity.
func (b *unitBuilder) partial(instance, closure *ssa.Value, args []*ssa.Value, arity int32) *ssa.Value {
	if len(args)+1 >= code.MaxFields {
		b.m.Fault("a partial application has too many arguments")
	}
	if closure == nil {
		closure = b.alloc(code.TagClosure, instance)
	}
	missing := int(arity) - len(args)
	return b.closure(b.m.Tables.Partial(len(args), missing), append([]*ssa.Value{closure}, args...))
}

// callUnit emits a direct call. The closure is nil if the unit takes none.
func (b *unitBuilder) callUnit(u *Unit, args []*ssa.Value, closure *ssa.Value, d *destination) {
	var flags ssa.Flags
	if closure != nil {
		args = append(slices.Clip(args), closure)
		flags |= ssa.WithClosure
	}
	if u.Installed || u == b.unit {
		flags |= ssa.Linked
	}
	b.emitCall(ssa.Call, int64(u.Entry), flags, args, d)
}

// emitCall emits a call that is not inlined, and delivers its result.
func (b *unitBuilder) emitCall(op ssa.Op, aux int64, flags ssa.Flags, args []*ssa.Value, d *destination) {
	b.callsML = true
	isRecursive := op == ssa.Call && aux == int64(b.unit.Entry)
	if !isRecursive {
		b.sample(workBeforeCall)
	}
	if d.isReturn() {
		tailCall := b.emit(op, ssa.Nothing, aux, args...)
		tailCall.Flags = flags | ssa.Tail
		b.suspend()
		return
	}
	result := b.emit(op, ssa.Tagged, aux, args...)
	result.Flags = flags
	result.Origin = d.call // an inlined function that makes a tail call is no longer a frame
	b.keepSlots()
	b.forgetAtCall()
	b.deliver(d, result)
}
