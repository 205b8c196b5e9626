package prim

// This file has the primitives of Gc and of ephemerons. The library reads and writes the
// fields of an ephemeron itself.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var gcPrimitives = []entry{
	{"gc_minor", 1, gcMinor},
	{"gc_major", 1, gcMajor},
	{"gc_totals", 1, gcTotals},
	{"gc_minor_free", 1, gcMinorFree},
	{"gc_finalise", 2, gcFinalise},
	{"gc_finalise_last", 2, gcFinaliseLast},
	{"gc_finalise_release", 1, gcFinaliseRelease},
	{"ephemeron_create", 1, ephemeronCreate},
	{"ephemeron_vacant", 1, ephemeronVacant},
}

// collect makes a collection, and counts it as steps if it was a major one.
func collect(m *machine.Machine, collection func()) {
	before := m.Stats().MajorCollections
	collection()
	after := m.Stats()
	if after.MajorCollections > before {
		chargeBytes(m, int(after.Live))
	}
}

func gcMinor(m *machine.Machine, _ machine.Args) heap.Value {
	collect(m, m.CollectRecent)
	return m.RunFinalisers()
}

func gcMajor(m *machine.Machine, _ machine.Args) heap.Value {
	collect(m, m.CollectMajor)
	return m.RunFinalisers()
}

// gcTotals returns a Gc.totals.
func gcTotals(m *machine.Machine, _ machine.Args) heap.Value {
	words := func(bytes int64) heap.Value { return heap.Int(bytes / heap.WordSize) }
	s := m.Stats()
	return m.NewBlockOf(0, words(s.Allocated-s.Direct), words(s.Promoted), words(s.Direct),
		heap.Int(s.MinorCollections), heap.Int(s.MajorCollections), words(s.Old), words(s.Nursery), words(s.Peak))
}

// gcMinorFree returns the words that are left in the nursery.
func gcMinorFree(m *machine.Machine, _ machine.Args) heap.Value {
	used := int64(m.Alloc - m.Young)
	return heap.Int((m.Stats().Nursery - used) / heap.WordSize)
}

// hasIdentity reports whether v is a block that is never copied or bypassed, as a float or
// a lazy value may be.
func hasIdentity(m *machine.Machine, v heap.Value) bool {
	if v.IsInt() || v == heap.EmptyArray {
		return false
	}
	tag := m.Tag(v)
	return tag != code.TagFloat && tag != code.TagLazy && tag != code.TagForward
}

func gcFinalise(m *machine.Machine, a machine.Args) heap.Value {
	if !hasIdentity(m, a.At(1)) {
		return invalidArgument(m, "Gc.finalise")
	}
	m.Finalise(a.At(0), a.At(1))
	return heap.Unit
}

func gcFinaliseLast(m *machine.Machine, a machine.Args) heap.Value {
	if !hasIdentity(m, a.At(1)) {
		return invalidArgument(m, "Gc.finalise")
	}
	m.FinaliseLast(a.At(0), a.At(1))
	return heap.Unit
}

func gcFinaliseRelease(m *machine.Machine, _ machine.Args) heap.Value {
	m.ReleaseFinalisers()
	return heap.Unit
}

func ephemeronCreate(m *machine.Machine, a machine.Args) heap.Value {
	keys := intAt(a, 0)
	if refuseLength(m, keys, "Weak.create") {
		return heap.Raised
	}
	ephemeron := m.NewEphemeron(keys)
	chargeWords(m, keys)
	return ephemeron
}

func ephemeronVacant(m *machine.Machine, _ machine.Args) heap.Value { return m.Vacant() }
