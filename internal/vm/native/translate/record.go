package translate

// This file gathers the profile of a function that is evaluated and not yet compiled. It
// counts what the probes of plain code would, so the function can be optimised at once.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Recorder adds to the profile of one instance.
type Recorder struct {
	t        *Translator
	instance *dispatch.Instance
	summary  *summary
	profile  *profile
	watched  []bool // by pc
	// arms has, for each entry of each switch table, the number of its arm. It is made
	// for a table when that is first used.
	arms [][]int32
}

// Recorder returns a new recorder.
func (t *Translator) Recorder(instance *dispatch.Instance) *Recorder {
	f := instance.Function
	s := t.summary(f)
	watched := make([]bool, len(f.Code))
	for pc, in := range f.Code {
		watched[pc] = s.marks[pc].isHead || isRecorded(in)
	}
	return &Recorder{
		t: t, instance: instance, summary: s, profile: t.profile(instance),
		watched: watched, arms: make([][]int32, len(f.Switches)),
	}
}

func isRecorded(in code.Instr) bool {
	switch in.Op {
	case code.JumpIf, code.JumpIfNot, code.Switch, code.Loop, code.Try,
		code.Call, code.TailCall, code.TailCallKnown, code.Send, code.TailSend:
		return true
	case code.Test, code.Compare:
		return in.A == code.AnyOperands
	case code.ArrayGet, code.ArraySet:
		return in.A == code.AnyElements
	default:
		return false
	}
}

// Watches reports whether Before is to be called for the instruction at pc.
func (r *Recorder) Watches(pc int32) bool { return r.watched[pc] }

// Entered counts a call of the instance.
func (r *Recorder) Entered() { r.count(entryCounter) }

// Caught counts an exception that the handler of the Try at pc has caught.
func (r *Recorder) Caught(pc int32) { r.count(r.summary.marks[pc].counter + 1) }

// Before notes what the instruction at pc is about to do, with these slots.
func (r *Recorder) Before(pc int32, slots machine.Args) {
	mark := r.summary.marks[pc]
	if mark.isHead {
		r.count(r.summary.loops[pc].counter)
	}
	in := r.instance.Function.Code[pc]
	if !isRecorded(in) {
		return
	}
	m := r.t.m
	switch in.Op {
	case code.JumpIf, code.JumpIfNot:
		r.countOutcome(mark.counter, slots.At(0) != heap.False)
	case code.Test, code.Compare:
		r.countOutcome(mark.counter, slots.At(0).IsInt() && slots.At(1).IsInt())
	case code.ArrayGet, code.ArraySet:
		r.countOutcome(mark.counter, m.Tag(slots.At(0)) == code.TagFloats)
	case code.Switch:
		r.count(mark.counter + r.armFor(in.A, slots.At(0)))
	case code.Try:
		r.count(mark.counter)
	case code.Loop:
		r.count(r.summary.loops[in.A].counter + 1)
	case code.TailCallKnown:
		if in.A == r.instance.Index {
			r.count(selfLoopCounter)
		}
	default:
		r.profile.observe(pc, m.Field(slots.At(0), 0))
	}
}

func (r *Recorder) count(index int32) { *r.t.store.Word(int32(r.profile.counter(index)))++ }

// countOutcome counts in the first of two counters if a condition held, else in the second.
func (r *Recorder) countOutcome(first int32, held bool) {
	if held {
		r.count(first)
	} else {
		r.count(first + 1)
	}
}

// armFor returns the number of the arm that v takes in a switch table. As in armsOf, the
// arms are the distinct targets in order.
func (r *Recorder) armFor(index int32, v heap.Value) int32 {
	table := &r.instance.Function.Switches[index]
	if r.arms[index] == nil {
		arms := targetsOf(table)
		numbers := map[int32]int32{}
		for i, target := range arms {
			number, isKnown := numbers[target]
			if !isKnown {
				number = int32(len(numbers))
				numbers[target] = number
			}
			arms[i] = number
		}
		r.arms[index] = arms
	}
	return r.arms[index][SwitchEntry(r.t.m, table, v)]
}

// SwitchEntry returns the entry of a table that v selects. The entries for integers come
// first, then those for tags, and the default is last.
func SwitchEntry(m *machine.Machine, table *code.SwitchTable, v heap.Value) int {
	ints, tags := len(table.Ints), len(table.Tags)
	if v.IsInt() {
		index := v.Int() - int64(table.Low)
		if uint64(index) < uint64(ints) {
			return int(index)
		}
	} else if tag := int(m.Tag(v)); tag < tags {
		return ints + tag
	}
	return ints + tags
}

// SwitchTarget returns where an entry of a table leads.
func SwitchTarget(table *code.SwitchTable, entry int) int32 {
	tag := entry - len(table.Ints)
	switch {
	case tag < 0:
		return table.Ints[entry]
	case tag < len(table.Tags):
		return table.Tags[tag]
	default:
		return table.Default
	}
}
