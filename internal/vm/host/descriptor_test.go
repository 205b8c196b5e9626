package host

import (
	"bytes"
	"math"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"
)

// withFile returns a system that may read the file "a", and a descriptor of that file.
func withFile(t *testing.T) (*System, int) {
	s := &System{Files: ReadOnlyFiles{fstest.MapFS{"a": {Data: []byte("text")}}}}
	t.Cleanup(s.CloseAll)
	return s, int(s.Do(Request{Op: Open, Name: "a"}).Number)
}

func fails(t *testing.T, s *System, r Request, errno error) {
	t.Helper()
	if reply := s.Do(r); reply.Err != describe(errno) {
		t.Errorf("%+v gave %+v, want the error %v", r, reply, errno)
	}
}

// A channel holds its descriptor as an integer, which a program can forge.
func TestOnlyOpenDescriptorsAreServed(t *testing.T) {
	s, closed := withFile(t)
	s.Do(Request{Op: Close, File: closed})
	s.Do(Request{Op: Close, File: 1})
	for _, descriptor := range []int{-1, 1, closed, closed + 1, math.MaxInt, math.MinInt} {
		for _, op := range []Op{Close, Read, Write, Seek, Position, Size} {
			fails(t, s, Request{Op: op, File: descriptor}, syscall.EBADF)
		}
	}
}

func TestAStreamDoesOnlyWhatItCan(t *testing.T) {
	s, file := withFile(t)
	s.Stdout = new(strings.Builder)
	fails(t, s, Request{Op: Write, File: file}, syscall.EBADF)
	fails(t, s, Request{Op: Seek, File: 1}, syscall.ESPIPE)
	s.Do(Request{Op: Seek, File: file, Number: 1})
	size, position := s.Do(Request{Op: Size, File: file}), s.Do(Request{Op: Position, File: file})
	if size.Number != 4 || position.Number != 1 {
		t.Errorf("the size is %+v, and then the position is %+v", size, position)
	}
}

func TestAStandardStreamKeepsItsDirection(t *testing.T) {
	input, output := bytes.NewBufferString("input"), bytes.NewBufferString("the host's own")
	s := &System{Stdin: input, Stdout: output, Stderr: output}
	fails(t, s, Request{Op: Write, File: 0, Data: []byte("more")}, syscall.EBADF)
	fails(t, s, Request{Op: Read, File: 1, Data: make([]byte, 8)}, syscall.EBADF)
	fails(t, s, Request{Op: Read, File: 2, Data: make([]byte, 8)}, syscall.EBADF)
}

func TestOpenFilesAreBounded(t *testing.T) {
	s, first := withFile(t)
	open := Request{Op: Open, Name: "a"}
	for range maxOpen - 1 {
		if reply := s.Do(open); reply.Err != "" {
			t.Fatal(reply.Err)
		}
	}
	fails(t, s, open, syscall.EMFILE)
	s.Do(Request{Op: Close, File: first})
	if reply := s.Do(open); reply.Number != int64(first) {
		t.Errorf("after one was closed, opening gave %+v", reply)
	}
}
