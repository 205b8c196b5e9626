package heap

// A Root is a place on the heap's stack of temporary roots.
type Root int

// Hold keeps v alive and up to date until the root is released.
func (h *Heap) Hold(v Value) Root {
	h.held = append(h.held, v)
	return Root(len(h.held) - 1)
}

// Held returns the value of a root.
func (h *Heap) Held(r Root) Value { return h.held[r] }

// SetHeld changes the value of a root.
func (h *Heap) SetHeld(r Root, v Value) { h.held[r] = v }

// NextRoot returns the root that Hold would make next.
func (h *Heap) NextRoot() Root { return Root(len(h.held)) }

// HeldFrom returns the values of r and the later roots, in place until the next Hold.
func (h *Heap) HeldFrom(r Root) []Value { return h.held[r:] }

// Release drops r and every later root.
func (h *Heap) Release(r Root) { h.held = h.held[:r] }

// A Handle is a root that lives until it is freed.
type Handle int32

type handleTable struct {
	values []Value
	free   []Handle
	// aged is the number of leading values that hold no young block.
	aged int
}

// NewHandle keeps v alive and up to date until the handle is freed.
func (h *Heap) NewHandle(v Value) Handle {
	t := &h.handles
	if n := len(t.free); n > 0 {
		handle := t.free[n-1]
		t.free = t.free[:n-1]
		t.values[handle] = v
		t.aged = min(t.aged, int(handle))
		return handle
	}
	t.values = append(t.values, v)
	return Handle(len(t.values) - 1)
}

// Handle returns the value of a handle.
func (h *Heap) Handle(handle Handle) Value { return h.handles.values[handle] }

// FreeHandle drops a handle, which must not be used again.
func (h *Heap) FreeHandle(handle Handle) {
	h.handles.values[handle] = Unit
	h.handles.free = append(h.handles.free, handle)
}

// A Collection is one pass over the roots.
type Collection struct {
	// Minor says that only young blocks matter. No root holds one just after a
	// collection, so those unchanged since the last may be skipped.
	Minor bool
	heap  *Heap
	pass  pass
	// fixpoint is the marker of the waking pass.
	fixpoint *fixpoint
}

type pass uint8

const (
	promoting pass = iota
	marking
	waking // marking, while ephemerons wait
	updating
	checking
)

// Visit presents one root, and updates it.
func (c *Collection) Visit(root *Value) {
	v, h := *root, c.heap
	if v.IsInt() {
		return
	}
	switch c.pass {
	case promoting:
		if v >= h.Young {
			*root = h.promote(v)
		}
	case marking:
		h.markFrom(v)
	case waking:
		c.fixpoint.mark(v)
	case updating:
		*root = h.marks.destination(v)
	case checking:
		h.checkValue(v)
	}
}

// VisitAll presents consecutive roots, and updates them.
func (c *Collection) VisitAll(roots []Value) {
	floor := c.heap.static
	if c.Minor {
		floor = c.heap.Young
	} else if c.pass == checking {
		c.heap.checked += Value(len(roots)) * WordSize
	}
	for i, v := range roots {
		if !v.IsInt() && v >= floor {
			c.Visit(&roots[i])
		}
	}
}

func (h *Heap) scanRoots(p pass) {
	c := &h.collection
	c.pass, c.Minor = p, p == promoting
	c.VisitAll(h.held)
	c.Visit(&h.weak.vacant)
	if c.Minor {
		c.VisitAll(h.handles.values[h.handles.aged:])
		h.handles.aged = len(h.handles.values)
	} else {
		c.VisitAll(h.handles.values)
	}
	h.config.Client.ScanRoots(c)
}
