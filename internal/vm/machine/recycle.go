package machine

// This file lets a template's machines use each other's memory again. Allocating it afresh would be
// most of the cost of a machine that runs only briefly.

import "sync"

// spares is a template's memo, of values that are as good as new.
type spares[T any] struct{ sync.Pool }

// Reuse returns a value that Recycle was given, or else a zero one. The template may be nil.
func Reuse[T any](t *Template) *T {
	if t != nil {
		if spare, found := Memo[spares[T]](t).Get().(*T); found {
			return spare
		}
	}
	return new(T)
}

// Recycle takes a value that nothing else refers to, and that holds nothing of its last machine.
func Recycle[T any](t *Template, spare *T) {
	if t != nil {
		Memo[spares[T]](t).Put(spare)
	}
}

// Discard is Close, for a caller who drops every reference to the machine.
func (m *Machine) Discard() {
	template := m.Template
	m.Close()
	*m = Machine{}
	Recycle(template, m)
}
