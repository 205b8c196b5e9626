package host

// This file serves a toplevel or a debugger, which reads its own lines from the program's input.
//
// A thread that waits for input leaves a read in progress in another goroutine. A second reader of
// the same stream would race with that, so the line that it gets is taken over instead. The thread
// starts another read when the program runs again.

import (
	"errors"
	"io"
	"strings"
)

// NextLine returns the next line of Stdin, without its end, while the program is not running. It
// calls read for that, unless a read of the program's is in progress. Then it calls prompt, and waits.
func (s *System) NextLine(read func() (string, error), prompt func()) (string, error) {
	ahead := s.takeReadOfStdin()
	if ahead == nil {
		return read()
	}
	prompt()
	<-ahead.done
	start, isWhole := strings.CutSuffix(string(ahead.data), "\n")
	if isWhole || ahead.err != nil {
		return strings.TrimSuffix(start, "\r"), ahead.err
	}
	rest, err := read()
	if errors.Is(err, io.EOF) && start != "" {
		return start, nil
	}
	return start + rest, err
}

// takeReadOfStdin returns the pending read of Stdin, or nil, and has the program forget it.
func (s *System) takeReadOfStdin() *pendingRead {
	for _, d := range s.descriptors {
		if d.file != nil && d.file.standard && d.file.pending != nil {
			ahead := d.file.pending
			d.file.pending = nil
			return ahead
		}
	}
	return nil
}
