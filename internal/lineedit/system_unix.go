//go:build unix

package lineedit

import (
	"errors"
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
)

// enableEscapes reports whether the terminal obeys escape sequences.
func enableEscapes() (restore func() error, ok bool) {
	kind := os.Getenv("TERM")
	return func() error { return nil }, kind != "" && kind != "dumb"
}

// inputArrives uses select, since macOS cannot poll a terminal.
func inputArrives(within time.Duration) bool {
	for {
		var readable unix.FdSet
		readable.Set(unix.Stdin)
		timeout := unix.NsecToTimeval(int64(within))
		ready, err := unix.Select(unix.Stdin+1, &readable, nil, nil, &timeout)
		if !errors.Is(err, unix.EINTR) {
			return err == nil && ready > 0
		}
	}
}

// stopJob stops the shell's job, and returns when it goes on.
func stopJob() {
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, unix.SIGCONT)
	defer signal.Stop(continued)
	_ = unix.Kill(0, unix.SIGTSTP)
	select {
	case <-continued:
	case <-time.After(100 * time.Millisecond): // with no shell to come back to, the signal is dropped
	}
}
