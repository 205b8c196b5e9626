package host

import (
	"io"
	"os"
)

// A child process can only be given files of the system. Where an output stream is a Go
// writer, the child gets a pipe in its place, and what comes through is copied to the writer
// at each request and during each wait. So only the machine's goroutine uses the writer, and
// the output of a child comes before anything that the program writes after it.

// A relay is such a pipe. It serves every child that is given the same stream.
type relay struct {
	entrance, exit *os.File
	source         endpoint // reads the exit
	writer         io.Writer
	buffer         []byte
}

// relayOutput copies what children have written, up to a bound, since they may never stop.
func (s *System) relayOutput() {
	const rounds = 16 // a pipe holds at most this many buffers
	for _, r := range s.relays {
		for range rounds {
			n, err := r.source.tryRead(r.buffer)
			if err != nil || n == 0 {
				break
			}
			_, _ = r.writer.Write(r.buffer[:n]) // the child's write has already succeeded
		}
	}
}

// closeRelays drops what is still in them, since a writer must not be used once a run has ended.
func (s *System) closeRelays() {
	for _, r := range s.relays {
		_ = r.entrance.Close()
		_ = r.exit.Close()
	}
	s.relays = nil
}
