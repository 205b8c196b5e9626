package host

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"
	"time"
)

// Go cannot interrupt an arbitrary Read or Write. So while a run can be cancelled,
// one that may block is left to another goroutine, with a buffer of its own.

// A pendingRead is a read in progress. If it is abandoned, the next read of its
// descriptor takes its data, so no input is lost.
type pendingRead struct {
	done chan struct{}
	data []byte
	err  error
}

func (p *pendingRead) isDone() bool {
	select {
	case <-p.done:
		return true
	default:
		return false
	}
}

// ErrReaderPanicked is wrapped by the panic with which Do passes on that of a reader in
// another goroutine, where it would have ended the process.
var ErrReaderPanicked = errors.New("in Read")

// maxTransfer bounds the buffer of one read or write by another goroutine.
const maxTransfer = 64 << 10

func (s *System) readStream(file *openFile, reader io.Reader, data []byte) (int, error) {
	p := file.pending
	if p == nil {
		if s.Done == nil && s.signalled() == nil {
			return readSome(reader, data)
		}
		p = startRead(reader, min(len(data), maxTransfer))
		file.pending = p
	}
	select {
	case <-p.done:
	case <-s.Done:
		return 0, syscall.EINTR
	case <-s.signalled():
		return 0, syscall.EINTR
	}
	n := copy(data, p.data)
	p.data = p.data[n:]
	if len(p.data) == 0 {
		file.pending = nil
	}
	if errors.Is(p.err, ErrReaderPanicked) {
		panic(p.err)
	}
	return n, p.err
}

func startRead(reader io.Reader, size int) *pendingRead {
	p := &pendingRead{done: make(chan struct{}), data: make([]byte, size)}
	go func() {
		defer close(p.done)
		defer func() {
			if cause := recover(); cause != nil {
				p.data = nil
				p.err = fmt.Errorf("%w: %v", ErrReaderPanicked, cause)
			}
		}()
		n, err := readSome(reader, p.data)
		p.data, p.err = p.data[:n], err
	}()
	return p
}

// readSome reads as the system call does: zero bytes means the end.
func readSome(reader io.Reader, data []byte) (int, error) {
	n, err := io.ReadAtLeast(reader, data, min(1, len(data)))
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return n, err
}

// writeStream writes all of data. Only a pipe, terminal or socket of the system is
// written by another goroutine: a writer of the host's own making must not be in
// use once the run has ended.
func (s *System) writeStream(writer io.Writer, data []byte) error {
	if _, isFile := writer.(*os.File); s.Done == nil || !isFile {
		_, err := writer.Write(data)
		return err
	}
	for len(data) > 0 {
		part := bytes.Clone(data[:min(len(data), maxTransfer)])
		data = data[len(part):]
		done := make(chan error, 1)
		go func() {
			_, err := writer.Write(part)
			done <- err
		}()
		if err := s.await(done); err != nil {
			return err
		}
	}
	return nil
}

// await gives up on a write only if it is really blocked, so that a cancelled run
// neither loses nor repeats its last output.
func (s *System) await(done <-chan error) error {
	const grace = 100 * time.Millisecond
	select {
	case err := <-done:
		return err
	case <-s.Done:
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return syscall.EINTR
	}
}
