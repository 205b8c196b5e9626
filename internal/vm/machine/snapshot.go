package machine

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Snapshot is the state of a machine apart from its engine's stack. The dispatch
// tables need no copy, since they only grow.
type Snapshot struct {
	image              *heap.Image // nil in a checkpoint
	mark               heap.Mark
	program            *code.Program
	primitives         []Primitive
	globals, constants []heap.Value // the constants that may move
	outputs            []heap.Value
	exception, printer heap.Value
	returnHook         heap.Value
	fuel, granted      int64
	nextInit           int
	recordBacktraces   bool
	async              async
	restored           restoration
	preemption         preemption
}

// BytesBeyond returns the memory that the snapshot takes besides that of another, which may be
// nil. Of that, changed is for old blocks that differ between the two.
func (s *Snapshot) BytesBeyond(other *Snapshot) (all, changed int) {
	all, changed = s.image.BytesBeyond(other.heapImage())
	return all + heap.WordSize*(len(s.primitives)+len(s.globals)+len(s.constants)), changed
}

func (s *Snapshot) heapImage() *heap.Image {
	if s == nil {
		return nil
	}
	return s.image
}

// Snapshot copies the machine's state, and does not disturb it. It shares what it can with
// another snapshot, which may be nil.
func (m *Machine) Snapshot(other *Snapshot) *Snapshot {
	s := m.Checkpoint()
	s.image = m.Image(other.heapImage())
	return s
}

// Checkpoint is Snapshot without a copy of the heap, on the terms of a heap.Mark.
func (m *Machine) Checkpoint() *Snapshot {
	return &Snapshot{
		mark: m.Mark(), program: m.Program, primitives: slices.Clone(m.primitives),
		globals: slices.Clone(m.Globals), constants: slices.Clone(m.Constants[m.staticConstants:]),
		exception: m.Exception, printer: m.exceptionPrinter, outputs: slices.Clone(m.Outputs),
		fuel: m.Fuel + m.withheld, granted: m.granted + m.withheld, nextInit: m.NextInit, recordBacktraces: m.RecordBacktraces,
		async: m.async, returnHook: m.returnHook, restored: m.restored, preemption: m.preemption,
	}
}

// Restore puts the machine back as it was, handles included, and forgets any
// extension loaded since.
func (m *Machine) Restore(s *Snapshot) {
	if s.image != nil {
		m.RestoreImage(s.image)
	} else {
		m.Rewind(s.mark)
	}
	m.Program, m.Tables.Program = s.program, s.program
	m.primitives = append(m.primitives[:0], s.primitives...)
	m.Globals = append(m.Globals[:0], s.globals...)
	m.Constants = append(m.Constants[:m.staticConstants], s.constants...)
	m.Outputs = append(m.Outputs[:0], s.outputs...)
	m.Exception, m.exceptionPrinter = s.exception, s.printer
	m.async = s.async
	m.returnHook = s.returnHook
	m.restored = s.restored
	m.preemption = s.preemption
	m.withheld = 0
	m.Fuel, m.granted, m.NextInit, m.RecordBacktraces = s.fuel, s.granted, s.nextInit, s.recordBacktraces
}
