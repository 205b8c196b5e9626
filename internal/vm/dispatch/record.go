package dispatch

import (
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Record is the shape of an extensible record: a block whose field 0 names the
// shape, and whose other fields are the values of Labels.
type Record struct {
	Number int32
	Labels []string // in alphabetical order
	wider  map[string]*Record
}

// Equal sets of labels have one shape, so that records compare by their values.
type recordTable struct {
	shapes   []*Record // the first has no labels
	byLabels map[string]*Record
}

// Word returns field 0 of the records of this shape.
func (r *Record) Word() heap.Value { return heap.Int(int64(r.Number)) }

// Field returns the field that holds a label's value. If the label is absent, it
// is the field that the value would take.
func (r *Record) Field(label string) (field int, present bool) {
	i, present := slices.BinarySearch(r.Labels, label)
	return i + 1, present
}

// Record returns the shape that field 0 of a record names, or nil. The integer 0
// names the empty shape.
func (t *Tables) Record(word heap.Value) *Record {
	if t.records.shapes == nil {
		t.records = recordTable{[]*Record{{}}, map[string]*Record{}}
	}
	if n := uint64(word.Int()); n < uint64(len(t.records.shapes)) {
		return t.records.shapes[n]
	}
	return nil
}

// Widen returns the shape with the labels of r and one more.
func (t *Tables) Widen(r *Record, label string) *Record {
	if wider := r.wider[label]; wider != nil {
		return wider
	}
	field, _ := r.Field(label)
	labels := slices.Insert(slices.Clone(r.Labels), field-1, label)
	key := fmt.Sprintf("%q", labels)
	t.spend(2*instanceBytes + len(key) + 16*len(labels))
	wider := t.records.byLabels[key]
	if wider == nil {
		wider = &Record{Number: int32(len(t.records.shapes)), Labels: labels}
		t.records.shapes, t.records.byLabels[key] = append(t.records.shapes, wider), wider
	}
	if r.wider == nil {
		r.wider = map[string]*Record{}
	}
	r.wider[label] = wider
	return wider
}
