package convert

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Handle keeps an ML value alive for Go, until it is released or Go's collector
// finds it unreachable. A Go type converts as a handle if it is a pointer to a type
// defined as Handle.
type Handle struct {
	converter *Converter
	root      heap.Handle
	typ       *Type // nil once released
	// It has one of these, by which the machine learns that Go has lost it.
	cleanup runtime.Cleanup
	loan    *loan
}

// droppedHandles pass from Go's collector, on any goroutine, to the machine. They lie
// apart from the converter, or each cleanup would keep a dropped machine alive.
type droppedHandles struct {
	waiting atomic.Bool
	lock    sync.Mutex
	roots   []heap.Handle
}

func (d *droppedHandles) add(root heap.Handle) {
	d.lock.Lock()
	defer d.lock.Unlock()
	d.roots = append(d.roots, root)
	d.waiting.Store(true)
}

// FreeDropped frees the handles that Go has lost without releasing them.
func (c *Converter) FreeDropped() {
	d := c.dropped
	if d == nil || !d.waiting.Load() {
		return
	}
	d.lock.Lock()
	defer d.lock.Unlock()
	for _, root := range d.roots {
		c.Machine.FreeHandle(root)
	}
	d.roots = nil
	d.waiting.Store(false)
}

// NewHandle returns a handle on v, which has type t.
func (c *Converter) NewHandle(v heap.Value, t *Type) *Handle {
	c.FreeDropped()
	if c.dropped == nil {
		c.dropped = &droppedHandles{}
	}
	h := &Handle{converter: c, root: c.Machine.NewHandle(v), typ: t}
	h.cleanup = runtime.AddCleanup(h, c.dropped.add, h.root)
	return h
}

// Owner returns the Owner of the converter that made h, or nil if none did.
func (h *Handle) Owner() any {
	if h == nil || h.converter == nil {
		return nil
	}
	return h.converter.Owner
}

// Type returns the type of the value, or nil if h has been released.
func (h *Handle) Type() *Type { return h.typ }

// Open returns the value of h, and an instance of its type.
func (c *Converter) Open(h *Handle) (heap.Value, *Type, error) {
	switch {
	case h == nil || h.converter == nil:
		return heap.Unit, nil, errors.New("the Value is nil")
	case h.converter != c:
		return heap.Unit, nil, errors.New("the Value belongs to another machine")
	case h.typ == nil:
		return heap.Unit, nil, errors.New("the Value has been released")
	}
	return c.Machine.Handle(h.root), h.typ.Instance(), nil
}

// Release frees h, unless that has been done.
func (c *Converter) Release(h *Handle) {
	if h.typ == nil {
		return
	}
	if h.loan != nil {
		h.loan.isReleased = true
	}
	h.cleanup.Stop()
	c.Machine.FreeHandle(h.root)
	h.typ = nil
}
