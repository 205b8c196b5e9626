package host

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestOpeningANamedPipeCanBeAbandoned(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	cancelled := make(chan struct{})
	close(cancelled)
	for _, process := range []bool{false, true} {
		s := &System{Files: AllFiles{}, Process: process, Done: cancelled}
		requests := []Request{{Op: Open, Name: path}, {Op: ReadDir, Name: path}, {Op: Posix, Name: "open", Texts: []string{path}}}
		if !process {
			requests = append(requests, Request{Op: Posix, Name: "truncate", Texts: []string{path}})
		}
		for _, r := range requests {
			fails(t, s, r, syscall.EINTR)
			// A reader that was left waiting would let this writer in.
			time.Sleep(time.Millisecond)
			writer, err := os.OpenFile(path, os.O_WRONLY|syscall.O_NONBLOCK, 0)
			if !errors.Is(err, syscall.ENXIO) {
				t.Fatalf("after %+v, the pipe still has a reader: %v", r, errors.Join(err, writer.Close()))
			}
		}
	}
}

func TestANamedPipeOpensOnceItHasAWriter(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	written := make(chan error, 1)
	go func() { written <- os.WriteFile(path, []byte("through"), 0o600) }()
	s := &System{Files: AllFiles{}}
	defer s.CloseAll()
	data := make([]byte, 16)
	opened := s.Do(Request{Op: Open, Name: path})
	read := s.Do(Request{Op: Read, File: int(opened.Number), Data: data})
	if err := <-written; err != nil || string(data[:read.Number]) != "through" {
		t.Errorf("opening gave %+v, reading %q and writing %v", opened, data, err)
	}
}
