package machine

// This file is what a machine does when a call from Go has ended, and it may stay idle for long.

import "github.com/omlvm/omlvm/internal/vm/heap"

// SetReturnHook registers the function, of type unit -> unit, that RunReturnHook calls. With it
// the library writes out what its formatters hold back.
func (m *Machine) SetReturnHook(f heap.Value) { m.returnHook = f }

// HasReturnHook reports whether there is anything for RunReturnHook to do.
func (m *Machine) HasReturnHook() bool { return m.returnHook != heap.Unit }

// RunReturnHook must be called within Protect. It drops an exception, just as a failure to flush
// a channel is dropped at such a moment.
func (m *Machine) RunReturnHook() { m.Apply(m.returnHook, heap.Unit) }

// A Shrinker is an engine that keeps memory from one call to the next.
type Shrinker interface {
	// Shrink gives up what is only kept for speed. Nothing is running.
	Shrink()
}

// Rest gives back memory, for a process that has very many machines. It returns the *Stop of a heap
// that is found to be over its limit.
func (m *Machine) Rest() error {
	if engine, isShrinker := m.Engine.(Shrinker); isShrinker {
		engine.Shrink()
	}
	if !m.Heap.Rest() {
		return nil
	}
	return m.Protect(m.Shrink)
}
