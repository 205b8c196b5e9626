package adapter

import (
	"testing"

	"github.com/google/go-dap"
)

func TestARequestCanBeCancelledBeforeItsWorkBegins(t *testing.T) {
	b := newInbox(nil)
	for i, isCancelled := range []bool{true, false} {
		var r request
		r.Seq = i + 1
		b.waiting = append(b.waiting, r)
		if _, err := b.take(); err != nil {
			t.Fatal(err)
		}
		b.cancel(dap.CancelArguments{RequestId: 1})
		w := &work{request: r.Seq}
		if err := b.during(w, func() error { return nil }); err != nil {
			t.Fatal(err)
		}
		if b.isCancelled(w) != isCancelled {
			t.Errorf("request %d is cancelled: %v", r.Seq, !isCancelled)
		}
	}
}
