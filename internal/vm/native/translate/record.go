package translate

// This file gathers the profile of a function that is evaluated and not yet compiled. It
// counts what the probes of plain code would, so the function can be optimised at once.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// A Recorder adds to the profile of one instance. A large program has thousands that take
// turns, so what one reads for an instruction is packed in few lines of the cache.
type Recorder struct {
	probes   []int32 // by pc: a counter, a place in tallies, noProbe or probeAtHead
	counters []heap.Value
	tallies  []*tally // each is nil until its instruction has run
	m        *machine.Machine

	instance *dispatch.Instance
	summary  *summary
	profile  *profile
	// arms has, for each entry of each switch table, the number of its arm. It is made
	// for a table when that is first used.
	arms [][]int32
	// heads has the probe of each instruction that starts a loop, and so needs two.
	heads map[int32]int32
}

const (
	noProbe     = -1
	probeAtHead = -2
)

// Recorder returns a new recorder for an instance.
func (t *Translator) Recorder(instance *dispatch.Instance) *Recorder {
	f := instance.Function
	const bytesPerRecorder, bytesPerInstruction = 512, 16
	quota.Take(bytesPerRecorder + bytesPerInstruction*len(f.Code))
	s := t.summary(f)
	r := &Recorder{probes: make([]int32, len(f.Code)), m: t.m, instance: instance, summary: s, arms: make([][]int32, len(f.Switches))}
	r.profile, r.counters = t.countersFor(r)
	for pc := range f.Code {
		r.probes[pc] = r.newProbe(int32(pc))
	}
	if s.loops != nil {
		r.heads = map[int32]int32{}
	}
	for head := range s.loops {
		r.heads[head] = r.probes[head]
		r.probes[head] = probeAtHead
	}
	return r
}

func (r *Recorder) newProbe(pc int32) int32 {
	f := r.instance.Function
	in := f.Code[pc]
	isTallied := false
	isCounted := false
	switch in.Op {
	case code.JumpIf, code.JumpIfNot, code.Switch, code.Try:
		isCounted = true
	case code.Test, code.Compare:
		isCounted = in.A == code.AnyOperands
	case code.ArrayGet, code.ArraySet:
		isCounted = in.A == code.AnyElements
	case code.Call, code.TailCall, code.Send, code.TailSend, code.Table, code.ParentBinding, code.BoundClosure:
		isTallied = true
	case code.Shape:
		isTallied = r.m.Program.Pops(in) > 0
	case code.Loop:
		return r.summary.loops[in.A].counter + 1
	case code.TailCallKnown:
		if in.A == r.instance.Index {
			return selfLoopCounter
		}
	}
	switch {
	case isCounted:
		return r.summary.marks[pc].counter
	case isTallied:
		r.tallies = append(r.tallies, nil)
		return int32(len(r.tallies) - 1)
	default:
		return noProbe
	}
}

// Watches reports whether Before is to be called for the instruction at pc.
func (r *Recorder) Watches(pc int32) bool { return r.probes[pc] != noProbe }

// Entered counts a call of the instance.
func (r *Recorder) Entered() { r.counters[entryCounter]++ }

// Caught counts an exception that the handler of the Try at pc has caught.
func (r *Recorder) Caught(pc int32) { r.counters[r.summary.marks[pc].counter+1]++ }

// Before notes what the instruction at pc is about to do, with these slots.
func (r *Recorder) Before(pc int32, in code.Instr, slots machine.Args) {
	probe := r.probes[pc]
	if probe == probeAtHead {
		r.counters[r.summary.loops[pc].counter]++
		probe = r.heads[pc]
	}
	if probe == noProbe {
		return
	}
	switch in.Op {
	case code.JumpIf, code.JumpIfNot:
		r.countOutcome(probe, slots.At(0) != heap.False)
	case code.Test, code.Compare:
		r.countOutcome(probe, slots.At(0).IsInt() && slots.At(1).IsInt())
	case code.ArrayGet, code.ArraySet:
		r.countOutcome(probe, r.m.Tag(slots.At(0)) == code.TagFloats)
	case code.Switch:
		r.counters[probe+r.armFor(in.A, slots.At(0))]++
	case code.Try, code.Loop, code.TailCallKnown:
		r.counters[probe]++
	case code.Call, code.TailCall, code.Send, code.TailSend:
		r.tally(pc, probe).add(r.m.Field(slots.At(0), 0))
	default:
		r.tally(pc, probe).add(slots.At(0))
	}
}

func (r *Recorder) tally(pc, probe int32) *tally {
	if r.tallies[probe] == nil {
		r.tallies[probe] = r.profile.tallyAt(pc)
	}
	return r.tallies[probe]
}

// countOutcome counts in the first of two counters if a condition held, else in the second.
func (r *Recorder) countOutcome(first int32, held bool) {
	if held {
		r.counters[first]++
	} else {
		r.counters[first+1]++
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
	return r.arms[index][SwitchEntry(r.m, table, v)]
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
