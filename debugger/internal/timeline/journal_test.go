package timeline

import (
	"context"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/host"
)

type interruptedHost struct{}

func (interruptedHost) Do(host.Request) host.Reply {
	return host.Reply{Err: host.Interrupted, Code: host.EINTR}
}

func TestAnInterruptedRequestIsAskedAgainUnlessItRanACommand(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for op, askedAgain := range map[host.Op]bool{
		host.Read: true, host.Posix: true, host.Open: true, host.AwaitSignal: true, host.Write: true, host.Command: false,
	} {
		j := journal{host: interruptedHost{}, context: ctx}
		stopped := func() (stopped bool) {
			defer func() { stopped = recover() != nil }()
			j.Do(host.Request{Op: op})
			return false
		}()
		if recorded := j.passed == 1; !stopped || recorded == askedAgain {
			t.Errorf("request %d: stopped is %v, and recorded is %v", op, stopped, recorded)
		}
	}
}
