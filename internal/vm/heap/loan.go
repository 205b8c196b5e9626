package heap

import "errors"

// A Loan is the state of a heap that is lent out. While it is, new blocks are made in the free
// space between the old blocks and the nursery. So the borrower's blocks move no later block,
// and it has the same room however full the nursery is.
type Loan struct{ alloc, limit, nextIdentity Value }

// errLent is the panic of a heap that is lent out, and would have to collect or to grow.
var errLent = errors.New("a borrowed heap has no more room")

// Lend starts a loan. The borrower must change no block but its own.
func (h *Heap) Lend() Loan {
	loan := Loan{h.Alloc, h.Limit, h.NextIdentity}
	h.Alloc, h.Limit = h.old, h.Young
	h.isLent = true
	return loan
}

// TakeBack ends a loan, and forgets the borrower's blocks.
func (h *Heap) TakeBack(loan Loan) {
	h.Alloc, h.Limit, h.NextIdentity = loan.alloc, loan.limit, loan.nextIdentity
	h.isLent = false
}

func (h *Heap) checkNotLent() {
	if h.isLent {
		panic(errLent)
	}
}
