package toplevel

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Stream is an input that phrases and the program that they run take turns at.
type Stream struct{ reader *bufio.Reader }

// NewStream returns a stream of what r gives.
func NewStream(r io.Reader) Stream { return Stream{bufio.NewReader(r)} }

// Read stops at the end of a line, so that the program's buffer takes no later phrase.
func (s Stream) Read(data []byte) (int, error) {
	if _, err := s.reader.Peek(1); err != nil {
		return 0, err
	}
	ready, _ := s.reader.Peek(min(len(data), s.reader.Buffered()))
	if end := bytes.IndexByte(ready, '\n'); end >= 0 {
		ready = ready[:end+1]
	}
	return s.reader.Read(data[:len(ready)])
}

// Line is an Input. It drops a byte-order mark and a carriage return.
func (s Stream) Line(bool) (string, error) {
	var line []byte
	for {
		part, more, err := s.reader.ReadLine()
		if errors.Is(err, io.EOF) && len(line) > 0 {
			err = nil
		}
		line = append(line, part...)
		if len(line) > source.MaxFileSize {
			return "", errTooLong()
		}
		if !more {
			return strings.TrimPrefix(string(line), "\ufeff"), err
		}
	}
}
