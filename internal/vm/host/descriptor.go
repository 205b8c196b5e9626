package host

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"syscall"
)

const (
	// firstDescriptor follows those of the standard streams.
	firstDescriptor = 3
	// maxOpen bounds the files open at once, so that one machine cannot take all of
	// the process's descriptors.
	maxOpen = 4096
)

// A File is an open file. It may also be an io.Writer and an io.Seeker.
type File = fs.File

// CloseAll closes the files that the program left open.
func (s *System) CloseAll() {
	s.closeSignals()
	for _, file := range s.open {
		if file != nil {
			_ = file.Close() // nobody is left to tell
		}
	}
	s.open = nil
}

func (s *System) addFile(file File) (int64, error) {
	i := slices.Index(s.open, nil)
	if i < 0 {
		if len(s.open) == maxOpen {
			return 0, errors.Join(syscall.EMFILE, file.Close())
		}
		i, s.open = len(s.open), append(s.open, nil)
	}
	s.open[i] = file
	return int64(firstDescriptor + i), nil
}

// stream returns what a descriptor stands for, or nil.
func (s *System) stream(descriptor int) any {
	switch i := descriptor - firstDescriptor; {
	case i >= 0 && i < len(s.open):
		return s.open[i]
	case descriptor < 0 || i >= 0 || s.closed[descriptor]:
		return nil
	}
	if standard := []any{s.Stdin, s.Stdout, s.Stderr}[descriptor]; standard != nil {
		return standard
	}
	return nullStream{}
}

// A nullStream stands for a standard stream that was not granted.
type nullStream struct{}

func (nullStream) Read([]byte) (int, error)       { return 0, io.EOF }
func (nullStream) Write(data []byte) (int, error) { return len(data), nil }

func (s *System) onDescriptor(r Request) (int64, error) {
	stream := s.stream(r.File)
	if stream == nil {
		return 0, syscall.EBADF
	}
	// A standard stream is granted in one direction, whatever other methods it has.
	isInput, isOutput := r.File == 0, r.File == 1 || r.File == 2
	switch r.Op {
	case Close:
		return 0, s.closeDescriptor(r.File)
	case Read:
		if reader, ok := stream.(io.Reader); ok && !isOutput {
			n, err := s.read(r.File, reader, r.Data)
			return int64(n), err
		}
	case Write:
		if writer, ok := stream.(io.Writer); ok && !isInput {
			return 0, s.write(writer, r.Data)
		}
	default:
		if seeker, ok := stream.(io.Seeker); ok {
			return seek(seeker, r)
		}
		return 0, syscall.ESPIPE
	}
	return 0, syscall.EBADF
}

// closeDescriptor closes a file. A standard stream belongs to the host, so it is
// only closed to the program.
func (s *System) closeDescriptor(descriptor int) error {
	delete(s.pending, descriptor)
	if descriptor < firstDescriptor {
		s.closed[descriptor] = true
		return nil
	}
	file := s.open[descriptor-firstDescriptor]
	s.open[descriptor-firstDescriptor] = nil
	return file.Close()
}

func seek(file io.Seeker, r Request) (int64, error) {
	if r.Op == Seek {
		return file.Seek(r.Number, io.SeekStart)
	}
	position, err := file.Seek(0, io.SeekCurrent)
	if err != nil || r.Op == Position {
		return position, err
	}
	size, err := file.Seek(0, io.SeekEnd)
	if err == nil {
		_, err = file.Seek(position, io.SeekStart)
	}
	return size, err
}
