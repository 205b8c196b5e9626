package convert

// This file keeps the handles that Go is not expected to release: those in funcs and in errors.
//
// Such a handle keeps its value until Go's collector finds it unreachable, which may be long after
// such values have filled the machine's heap. So before the heap's limit stops the program, the
// machine waits for a collection. It learns the outcome from weak pointers, since a cleanup may
// run at any time after.

import (
	"slices"
	"weak"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// loans lists those handles.
type loans struct {
	all     []*loan
	sweepAt int // the length of all that calls for a sweep
}

type loan struct {
	handle     weak.Pointer[Handle]
	root       heap.Handle
	isReleased bool // so the root is free already
}

// lend is NewHandle for such a handle.
func (c *Converter) lend(v heap.Value, t *Type) *Handle {
	if len(c.loans.all) >= c.loans.sweepAt {
		c.sweepLoans()
	}
	h := &Handle{converter: c, root: c.Machine.NewHandle(v), typ: t}
	h.loan = &loan{handle: weak.Make(h), root: h.root}
	c.loans.all = append(c.loans.all, h.loan)
	if c.Machine.Reclaim == nil {
		c.Machine.Reclaim = c.reclaimLoans
	}
	return h
}

// sweepLoans frees the handles that Go has collected, and reports whether there were any.
func (c *Converter) sweepLoans() (hasFreed bool) {
	const leastBetweenSweeps = 64
	c.loans.all = slices.DeleteFunc(c.loans.all, func(l *loan) bool {
		if l.isReleased {
			return true
		}
		if l.handle.Value() != nil {
			return false
		}
		c.Machine.FreeHandle(l.root)
		hasFreed = true
		return true
	})
	c.loans.sweepAt = 2*len(c.loans.all) + leastBetweenSweeps
	return hasFreed
}

// reclaimLoans is the heap's last resort. It asks for a collection only if Go's own have freed nothing.
func (c *Converter) reclaimLoans() bool {
	if c.sweepLoans() {
		return true
	}
	if len(c.loans.all) == 0 {
		return false
	}
	var done <-chan struct{}
	if c.Machine.Context != nil {
		done = c.Machine.Context.Done()
	}
	return quota.AwaitCollection(done) && c.sweepLoans()
}
