package code

// This file opens an .omlb file so that a run pays only for what it uses.
//
// All of the file passes through the checksum at once, but only the code part stays in
// memory. So nothing that happens to the file afterwards changes what runs. The debug
// part is read again if a backtrace needs it, and is used only if it is still the same.

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"
)

// IsCurrentFormat reports whether a file starts as those do that [Open] reads.
func IsCurrentFormat(file io.ReaderAt) bool {
	start := make([]byte, headerSize)
	_, err := file.ReadAt(start, 0)
	return err == nil && bytes.Equal(start, header())
}

// Open returns the program of a file of the current format, for one machine to run. It
// refuses a damaged file, and verifies all but the functions and classes, which are
// read and verified when first needed: see demand.go. The file should stay open while the
// program runs. An error starts with name.
func Open(name string, file *io.SectionReader) (*Program, error) {
	codePart, debugPart, err := scan(file)
	if err != nil {
		return nil, fmt.Errorf("%s %w", name, err)
	}
	u := &unreadFile{name: name, program: &Program{}, debugPart: debugPart}
	u.program.unread = u
	u.flow.program = u.program
	if err := u.readSections(codePart); err != nil {
		return nil, u.invalid(err)
	}
	return u.program, nil
}

// scan checks the checksum of a file, and returns its two parts.
func scan(file *io.SectionReader) (codePart string, debugPart excerpt, err error) {
	const codeStart = int64(headerSize + numberSize)
	partsSize := file.Size() - codeStart - trailerSize
	if partsSize < 0 || file.Size() > MaxFileSize {
		return "", excerpt{}, errChecksum
	}
	s := newScanner(file, 0)
	start := s.keep(codeStart)
	if s.err != nil {
		return "", excerpt{}, s.failure()
	}
	codeSize := bigEndian(start[headerSize:])
	fits := codeSize <= partsSize
	codeSize = min(codeSize, partsSize)
	codePart = s.keep(codeSize)

	debugPart = excerpt{file: io.NewSectionReader(file, codeStart+codeSize, partsSize-codeSize), sumBefore: s.sum}
	s.pass(debugPart.file.Size(), io.Discard)
	debugPart.sumAfter = s.sum

	trailer := s.keep(trailerSize)
	switch {
	case s.err != nil:
		err = s.failure()
	case bigEndian(trailer) != int64(debugPart.sumAfter):
		err = errChecksum
	case start[:headerSize] != string(header()):
		err = errors.New("is not an omlvm program")
	case !fits:
		err = fmt.Errorf("%w: a length goes past the end", ErrInvalid)
	}
	return codePart, debugPart, err
}

// An excerpt is a part of a file that has been checked but not kept.
type excerpt struct {
	file                *io.SectionReader
	sumBefore, sumAfter uint32 // the file's checksum up to each end of the part
}

// read returns the part, unless it has changed or cannot be read.
func (e excerpt) read() (part string, isIntact bool) {
	s := newScanner(e.file, e.sumBefore)
	part = s.keep(e.file.Size())
	return part, s.err == nil && s.sum == e.sumAfter
}

// A scanner reads a file in order, and keeps the checksum of what it has read.
type scanner struct {
	file   io.Reader
	buffer []byte
	sum    uint32
	err    error // the first; after it, nothing is read
}

func newScanner(file *io.SectionReader, sum uint32) *scanner {
	// What passes through a small buffer stays in the cache, and takes no fresh pages.
	const bufferSize = 64 << 10
	return &scanner{file: io.NewSectionReader(file, 0, file.Size()), buffer: make([]byte, min(bufferSize, file.Size())), sum: sum}
}

// pass reads the next bytes, and gives them to a writer that cannot fail.
func (s *scanner) pass(size int64, to io.Writer) {
	for size > 0 && s.err == nil {
		chunk := s.buffer[:min(size, int64(len(s.buffer)))]
		_, s.err = io.ReadFull(s.file, chunk)
		s.sum = crc32.Update(s.sum, crc32.IEEETable, chunk)
		_, _ = to.Write(chunk)
		size -= int64(len(chunk))
	}
}

// keep reads the next bytes, and returns them.
func (s *scanner) keep(size int64) string {
	var kept strings.Builder
	kept.Grow(int(size))
	s.pass(size, &kept)
	return kept.String()
}

func (s *scanner) failure() error {
	if errors.Is(s.err, io.EOF) || errors.Is(s.err, io.ErrUnexpectedEOF) {
		return errChecksum
	}
	return fmt.Errorf("cannot be read: %w", s.err)
}
