package host

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"syscall"
)

// A program's descriptors are indexes into a table of its own, and never those of the
// process. So it reaches only what it was given or has opened, and dup2 onto a standard
// stream changes nothing for the host or for another machine.

const (
	standardStreams = 3
	// maxOpen bounds the descriptors beyond the standard three, so that one machine
	// cannot take all of the process's.
	maxOpen = 4096
)

// A File is an open file. It may also be an io.Writer and an io.Seeker.
type File = fs.File

// A descriptor is an entry of the table. It is free if it has no file.
type descriptor struct {
	file         *openFile
	closesOnExec bool
}

// An openFile is what the duplicates of a descriptor share.
type openFile struct {
	stream      any
	descriptors int // how many refer to it
	// A file is granted in these directions, whatever other methods its stream has.
	readable, writable bool
	appends            bool // every write goes to the end
	// standard marks a stream of the host's, which is only ever closed to the program.
	standard bool
	// changeable says that the program may change the file's size and permissions.
	changeable bool
	// nonblocking is kept here, since the host may share the system's flag.
	nonblocking bool
	// connecting says that a thread has been told to wait for this socket's connection.
	connecting bool
	// endpoint is nil unless the program itself opened a pipe, socket or device.
	endpoint       endpoint
	pending        *pendingRead
	relay          *relay
	alreadyWritten []byte   // the start of a channel's write that was cancelled
	names          []string // of a directory that cannot be read twice
}

// newOpenFile describes a stream that was opened with the flags of os.OpenFile.
func newOpenFile(stream File, flag int) *openFile {
	access := flag & (os.O_RDONLY | os.O_WRONLY | os.O_RDWR)
	return &openFile{
		stream: stream, readable: access != os.O_WRONLY, writable: access != os.O_RDONLY, appends: flag&os.O_APPEND != 0,
	}
}

// release is called when a descriptor no longer refers to the file.
func (f *openFile) release() error {
	f.descriptors--
	if f.descriptors > 0 || f.standard {
		return nil
	}
	if socket, ok := f.endpoint.(interface{ stopLingering() }); ok {
		socket.stopLingering()
	}
	return f.stream.(File).Close()
}

// A nullStream stands for a standard stream that was not granted.
type nullStream struct{}

func (nullStream) Read([]byte) (int, error)       { return 0, io.EOF }
func (nullStream) Write(data []byte) (int, error) { return len(data), nil }

// table returns the descriptors, which at first are those of the standard streams.
func (s *System) table() []descriptor {
	if s.descriptors != nil {
		return s.descriptors
	}
	for number, stream := range [standardStreams]any{s.Stdin, s.Stdout, s.Stderr} {
		if stream == nil {
			stream = nullStream{}
		}
		file := &openFile{stream: stream, descriptors: 1, standard: true, readable: number == 0, writable: number != 0}
		s.descriptors = append(s.descriptors, descriptor{file: file})
	}
	return s.descriptors
}

// file returns what a descriptor stands for.
func (s *System) file(number int) (*openFile, error) {
	table := s.table()
	if number < 0 || number >= len(table) || table[number].file == nil {
		return nil, syscall.EBADF
	}
	return table[number].file, nil
}

// streamOf returns a descriptor's stream, or nil if it is closed.
func (s *System) streamOf(number int) any {
	file, err := s.file(number)
	if err != nil {
		return nil
	}
	return file.stream
}

// addFile gives a file the lowest free descriptor. If there is none, a file that has no
// other is closed.
func (s *System) addFile(file *openFile, closesOnExec bool) (int64, error) {
	file.descriptors++
	number := slices.IndexFunc(s.table(), func(d descriptor) bool { return d.file == nil })
	if number < 0 {
		number = len(s.descriptors)
		if number == standardStreams+maxOpen {
			return 0, errors.Join(syscall.EMFILE, file.release())
		}
		s.descriptors = append(s.descriptors, descriptor{})
	}
	s.descriptors[number] = descriptor{file, closesOnExec}
	return int64(number), nil
}

func (s *System) closeDescriptor(number int) error {
	file, err := s.file(number)
	if err != nil {
		return err
	}
	s.descriptors[number] = descriptor{}
	return file.release()
}

// CloseAll releases what the program has left open. Its child processes run on.
func (s *System) CloseAll() {
	s.closeSignals()
	s.abandonJobs()
	s.closeRelays()
	s.abandonChildren()
	for number := range s.descriptors {
		_ = s.closeDescriptor(number) // nobody is left to tell
	}
	s.descriptors = nil
}

// onDescriptor serves a channel.
func (s *System) onDescriptor(r Request) (int64, error) {
	file, err := s.file(r.File)
	if err != nil {
		return 0, err
	}
	switch r.Op {
	case Close:
		return 0, s.closeDescriptor(r.File)
	case Read:
		n, err := s.read(file, r.Data)
		return int64(n), err
	case Write:
		return s.writeWhole(file, r.Data)
	}
	seeker, ok := file.stream.(io.Seeker)
	if !ok {
		return 0, syscall.ESPIPE
	}
	return seek(seeker, r)
}

// read reads as the system call does: zero bytes means the end.
func (s *System) read(file *openFile, data []byte) (int, error) {
	reader, ok := file.stream.(io.Reader)
	if !ok || !file.readable {
		return 0, syscall.EBADF
	}
	if file.endpoint != nil {
		return s.transfer(file, canRead, asAsked, func() (int, error) { return file.endpoint.tryRead(data) })
	}
	if file.nonblocking || s.caller.Impatient {
		err := s.awaitReady(file, canRead, asAsked)
		if err != nil {
			return 0, err
		}
	}
	return s.readStream(file, reader, data)
}

// writeWhole writes for a channel. If that is cancelled, the channel keeps all of its data and
// offers it again, so the part that went out is remembered, and skipped the next time.
// An impatient caller is told how many bytes are left.
func (s *System) writeWhole(file *openFile, data []byte) (left int64, err error) {
	rest, _ := bytes.CutPrefix(data, file.alreadyWritten)
	n, err := s.write(file, rest, untilCancelled)
	file.alreadyWritten = nil
	if errors.Is(err, syscall.EINTR) {
		file.alreadyWritten = bytes.Clone(data[:len(data)-len(rest)+n])
	}
	if isMustWait(err) {
		return int64(len(rest) - n), nil
	}
	return 0, err
}

// write writes all of data, or else says how much it wrote and why it stopped.
func (s *System) write(file *openFile, data []byte, how persistence) (int, error) {
	writer, ok := file.stream.(io.Writer)
	if !ok || !file.writable {
		return 0, syscall.EBADF
	}
	if file.endpoint == nil {
		err := s.writeStream(writer, data)
		if err != nil {
			return 0, err
		}
		return len(data), nil
	}
	written := 0
	for written < len(data) {
		n, err := s.transfer(file, canWrite, how, func() (int, error) { return file.endpoint.tryWrite(data[written:]) })
		if err != nil {
			return written, err
		}
		written += n
	}
	return written, nil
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
