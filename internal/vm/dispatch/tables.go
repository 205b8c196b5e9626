// Package dispatch builds classes and finds methods, after chapter 4 of Vouillon's
// "Conception et réalisation d'une extension du langage ML avec des objets".
//
// An object names its class by the position of the class's row in Rows. A row has
// an entry for each BucketSize labels, which is the position of a bucket in
// Buckets, and a bucket has an instance number for each label. Buckets and rows are
// sparse, so each is laid over others wherever their entries do not collide. Only
// public methods need entries: the targets of self and super sends are constants
// of a binding.
//
// Invariants:
//   - Every entry of Rows is followed by a whole bucket, and every entry of Buckets
//     is an instance number. So one mask makes a lookup safe for any class word,
//     though a send that typing would have refused may find another method.
//   - Tables only grow. A number, once given to an instance, shape, binding or
//     class, keeps its meaning, and so does the entry of a method.
package dispatch

import (
	"errors"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// BucketSize is the number of labels that share an entry of a row.
const BucketSize = 32

// ErrTooLarge is the panic of tables that outgrow their budget, and is wrapped by
// that of a class that passes a fixed limit.
var ErrTooLarge = errors.New("the program's classes are too large")

// Tables are the instances and classes of one machine.
type Tables struct {
	Rows    []uint32 // RowMask+1 of them, a power of two
	Buckets []uint32
	RowMask uint64

	// Program is the machine's program, which an extension replaces.
	Program *code.Program
	// Meter, unless nil, counts the work of building.
	Meter *lookout.Meter

	rowsUsed     int
	budget       int64 // bytes that may still be taken
	engine       Reserver
	capacity     int
	instances    []*Instance
	unbound      []*Instance // by function
	partials     map[[2]int]*Instance
	splitters    map[[2]int]*Instance
	updaters     map[int32]*Instance // by field
	forwarders   map[Forwarder]*Instance
	shapes       []*shape
	shapeKeys    map[shapeKey]*shape
	latestShapes []*shape // by class
	bindings     []*Binding
	classes      []*Class // in order of number
	records      recordTable
}

// A Reserver keeps something for each instance, as an engine does.
type Reserver interface {
	// Reserve says that instance numbers are now below a larger power of two.
	Reserve(instances int)
}

// Open prepares tables for a program, within a budget of bytes.
func (t *Tables) Open(p *code.Program, budget int64, engine Reserver) {
	t.begin(p, budget, engine)
	t.newInstance(undefinedMethod(), code.None, nil)
}

func (t *Tables) begin(p *code.Program, budget int64, engine Reserver) {
	const rows = 16
	*t = Tables{Program: p, budget: budget, engine: engine, RowMask: rows - 1}
	entries := make([]uint32, rows+BucketSize)
	t.Rows, t.Buckets = entries[:rows:rows], entries[rows:]
}

// OpenLike is Open, but shares the instances of a model. That has no classes, and since its
// InstantiateAll it has not been changed.
func (t *Tables) OpenLike(model *Tables, budget int64, engine Reserver) {
	t.begin(model.Program, budget, engine)
	// With no spare capacity, an append copies.
	t.instances = slices.Clip(model.instances)
	t.unbound = slices.Clip(model.unbound)
	if t.Program.IsOnDemand() {
		t.unbound = slices.Clone(t.unbound) // it has gaps to be filled
	}
	t.capacity = model.capacity
	engine.Reserve(t.capacity)
}

// spend accounts for memory about to be taken from Go's heap, and for the work of filling it.
func (t *Tables) spend(bytes int) {
	if t.Meter != nil {
		t.Meter.Work(bytes)
	}
	t.budget -= int64(bytes)
	if t.budget < 0 {
		panic(ErrTooLarge)
	}
	quota.Take(bytes)
}

// Lookup returns the number of the instance for a public method, given field 0 of
// an object.
func (t *Tables) Lookup(class heap.Value, label int32) uint32 {
	row := t.Rows[(uint64(class>>1)+uint64(uint32(label)/BucketSize))&t.RowMask]
	return t.Buckets[row+uint32(label)%BucketSize]
}

// Class returns the class that field 0 of an object names, or nil.
func (t *Tables) Class(word heap.Value) *Class {
	low, high := 0, len(t.classes)
	for low < high {
		if middle := (low + high) / 2; int64(t.classes[middle].Number) < word.Int() {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(t.classes) && t.classes[low].Word() == word {
		return t.classes[low]
	}
	return nil
}

// Classes returns the classes built so far. The caller must not change the slice.
func (t *Tables) Classes() []*Class { return t.classes }

// install numbers a class and enters its public methods.
func (t *Tables) install(c *Class) {
	for _, m := range c.Methods {
		if m.Label != code.None {
			c.public = append(c.public, entry{m.Label, uint32(m.Instance.Number)})
		}
	}
	slices.SortFunc(c.public, func(a, b entry) int { return int(a.label - b.label) })

	var row []entry
	for rest := c.public; len(rest) > 0; {
		n, group := 1, rest[0].label/BucketSize
		for n < len(rest) && rest[n].label/BucketSize == group {
			n++
		}
		row, rest = append(row, entry{group, t.placeBucket(rest[:n])}), rest[n:]
	}
	c.Number = t.placeRow(row)
	t.classes = append(t.classes, c)
}

// placeRow lays a row at the first place after the last row's where it fits, and
// returns that place. Places only increase, so all the searches take linear time.
func (t *Tables) placeRow(row []entry) int32 {
	var start int32
	if n := len(t.classes); n > 0 {
		start = t.classes[n-1].Number + 1
	}
	for slices.ContainsFunc(row, func(e entry) bool { return collides(t.Rows, int(start+e.label), e.target) }) {
		start++
	}
	for _, e := range row {
		t.useRows(int(start+e.label) + 1)
		t.Rows[start+e.label] = e.target
	}
	return start
}

// collides reports whether a place in a table holds something other than target.
// Zero marks a free place.
func collides(table []uint32, place int, target uint32) bool {
	return place < len(table) && table[place] != 0 && table[place] != target
}

// An entry gives a label its instance, or a group of labels its bucket.
type entry struct {
	label  int32
	target uint32
}

func (t *Tables) useRows(n int) {
	for n > len(t.Rows) {
		t.spend(4 * len(t.Rows))
		t.Rows = append(t.Rows, make([]uint32, len(t.Rows))...)
	}
	t.rowsUsed, t.RowMask = max(t.rowsUsed, n), uint64(len(t.Rows)-1)
}

// mergeWindow is how far back in Buckets a place is sought, which keeps the cost
// of a class independent of how many there are.
const mergeWindow = 4 * BucketSize

// placeBucket lays a bucket at the first place where each of its entries falls on
// a free or an equal one, and returns that place.
func (t *Tables) placeBucket(entries []entry) uint32 {
	start := max(len(t.Buckets)-mergeWindow, 1)
	for slices.ContainsFunc(entries, func(e entry) bool { return collides(t.Buckets, start+int(e.label%BucketSize), e.target) }) {
		start++
	}
	if more := start + BucketSize - len(t.Buckets); more > 0 {
		t.spend(4 * more)
		t.Buckets = append(t.Buckets, make([]uint32, more)...)
	}
	for _, e := range entries {
		t.Buckets[start+int(e.label%BucketSize)] = e.target
	}
	return uint32(start)
}

// Stats describe the size of the tables.
type Stats struct {
	Classes, Labels int
	// Bytes is the size of the two levels, and FlatBytes that of a table with an
	// entry for every class and label.
	Bytes, FlatBytes int64
}

// Stats returns the present size of the tables.
func (t *Tables) Stats() Stats {
	stats := Stats{Classes: len(t.classes), Labels: len(t.Program.Labels)}
	if stats.Classes > 0 {
		stats.Bytes = 4 * int64(t.rowsUsed+len(t.Buckets))
		stats.FlatBytes = 4 * int64(stats.Classes) * int64(stats.Labels)
	}
	return stats
}
