package host

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"syscall"
	"time"

	"golang.org/x/term"
)

// descriptorCalls are the portable calls on descriptors. All but select have one as their
// first number, and the comments list the other arguments and the results.
var descriptorCalls = []posixCall{
	{"close", changes, func(s *System, x *exchange) error { return s.closeDescriptor(x.int(0)) }},
	{"read", changes, posixRead},                        // buffer -> count
	{"write", changes, posixWrite},                      // buffer -> as moved
	{"lseek", changes, posixSeek},                       // offset, seek_command -> position
	{"dup", changes, posixDup},                          // closes on exec -> descriptor
	{"dup2", changes, posixDup2},                        // target, closes on exec
	{"set_nonblock", changes, posixSetNonblock},         // whether
	{"set_close_on_exec", changes, posixSetCloseOnExec}, // whether
	{"fstat", observes, posixFstat},                     // -> as giveStatus
	{"isatty", observes, posixIsTerminal},               // -> whether
	{"access_mode", observes, posixAccessMode},          // -> whether it reads, writes and appends
	{"fsync", changes, posixSync},
	{"ftruncate", changes, posixFtruncate}, // size
	{"fchmod", changes, posixFchmod},       // permissions
	{"list", changes, posixList},           // -> the names in a directory
	{"select", changes, posixSelect},       // timeout, pairs of descriptor and event -> whether each is ready
}

func posixRead(s *System, x *exchange) error {
	file, err := s.file(x.int(0))
	if err != nil {
		return err
	}
	n, err := s.read(file, x.request.Data)
	x.filled(n)
	return err
}

func posixWrite(s *System, x *exchange) error {
	file, err := s.file(x.int(0))
	if err != nil {
		return err
	}
	return x.moved(s.write(file, x.request.Data, asAsked))
}

func posixSeek(s *System, x *exchange) error {
	file, err := s.file(x.int(0))
	if err != nil {
		return err
	}
	whence, err := choose(x.int(2), io.SeekStart, io.SeekCurrent, io.SeekEnd)
	if err != nil {
		return err
	}
	seeker, ok := file.stream.(io.Seeker)
	if !ok {
		return syscall.ESPIPE
	}
	return x.result(seeker.Seek(x.number(1), whence))
}

func posixDup(s *System, x *exchange) error {
	file, err := s.file(x.int(0))
	if err != nil {
		return err
	}
	return x.result(s.addFile(file, x.flag(1)))
}

func posixDup2(s *System, x *exchange) error {
	file, err := s.file(x.int(0))
	target := x.int(1)
	if err != nil || target < 0 || target >= len(s.descriptors) {
		return syscall.EBADF
	}
	file.descriptors++
	_ = s.closeDescriptor(target) // it need not be open
	s.descriptors[target] = descriptor{file, x.flag(2)}
	return nil
}

func posixSetNonblock(s *System, x *exchange) error {
	file, err := s.file(x.int(0))
	if err == nil {
		file.nonblocking = x.flag(1)
	}
	return err
}

func posixSetCloseOnExec(s *System, x *exchange) error {
	_, err := s.file(x.int(0))
	if err == nil {
		s.descriptors[x.int(0)].closesOnExec = x.flag(1)
	}
	return err
}

// posixFstat shows a standard stream as a pipe, unless it is a file that the program may know of.
func posixFstat(s *System, x *exchange) error {
	file, err := s.file(x.int(0))
	if err != nil {
		return err
	}
	stream, isFile := file.stream.(File)
	if !isFile || file.standard && !s.Process {
		x.giveStatus(status{mode: fs.ModeNamedPipe | 0o600, links: 1})
		return nil
	}
	return x.giveInfo(stream.Stat())
}

func posixAccessMode(s *System, x *exchange) error {
	file, err := s.file(x.int(0))
	if err == nil {
		x.give(bit(file.readable), bit(file.writable), bit(file.appends))
	}
	return err
}

func posixIsTerminal(s *System, x *exchange) error {
	isTerminal := false
	if file, ok := s.streamOf(x.int(0)).(*os.File); ok {
		isTerminal = term.IsTerminal(systemDescriptor(file))
	}
	return x.result(bit(isTerminal), nil)
}

// systemDescriptor returns the process's number for a file, or -1. Unlike Fd, it leaves the
// file as it is.
func systemDescriptor(file *os.File) int {
	number := -1
	conn, err := file.SyscallConn()
	if err == nil {
		_ = conn.Control(func(fd uintptr) { number = int(fd) }) // it fails on a closed file
	}
	return number
}

// fileToChange returns a descriptor's file, if the program may change it.
func (s *System) fileToChange(number int) (*os.File, error) {
	file, err := s.file(number)
	if err != nil {
		return nil, err
	}
	if !file.changeable && !s.Process {
		return nil, syscall.EACCES
	}
	stream, ok := file.stream.(*os.File)
	if !ok {
		return nil, syscall.EINVAL
	}
	return stream, nil
}

func posixSync(s *System, x *exchange) error {
	file, err := s.fileToChange(x.int(0))
	if err != nil {
		return err
	}
	return file.Sync()
}

func posixFtruncate(s *System, x *exchange) error {
	file, err := s.fileToChange(x.int(0))
	if err != nil {
		return err
	}
	return file.Truncate(x.number(1))
}

func posixFchmod(s *System, x *exchange) error {
	file, err := s.fileToChange(x.int(0))
	if err != nil {
		return err
	}
	return file.Chmod(s.permissions(x.int(1)))
}

// posixList reads a directory from its start.
func posixList(s *System, x *exchange) error {
	file, err := s.file(x.int(0))
	if err != nil {
		return err
	}
	directory, ok := file.stream.(fs.ReadDirFile)
	if !ok || file.standard {
		return syscall.ENOTDIR
	}
	rewound := false
	if seeker, ok := directory.(io.Seeker); ok {
		_, err = seeker.Seek(0, io.SeekStart)
		rewound = err == nil
	}
	names := file.names
	entries, err := directory.ReadDir(-1)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	// Names that are kept escape the heap limit, so keep only those that cannot be read again.
	if !rewound {
		file.names = names
	}
	x.giveTexts(".", "..")
	x.giveTexts(names...)
	return err
}

func posixSelect(s *System, x *exchange) error {
	watches, err := s.watchesFrom(x, 1)
	if err != nil {
		return err
	}
	err = s.waitIfGranted(watches, x.duration(0))
	if isMustWait(err) {
		return watching(err, x.request.Numbers[1:]...)
	}
	for _, w := range watches {
		x.give(bit(w.ready))
	}
	return err
}

// watchesFrom reads pairs of a descriptor and an event, from a position among a call's numbers.
func (s *System) watchesFrom(x *exchange, first int) ([]watch, error) {
	var watches []watch
	for i := first; i+1 < len(x.request.Numbers); i += 2 {
		file, err := s.file(x.int(i))
		if err != nil {
			return nil, err
		}
		e, err := choose(x.int(i+1), canRead, canWrite, hasUrgentData)
		if err != nil {
			return nil, err
		}
		watches = append(watches, watch{file: file, event: e})
	}
	return watches, nil
}

// waitIfGranted marks the watches that are ready, once one is or the time is up. Without the
// clock, a program may wait for its input, but not measure time or just sleep.
func (s *System) waitIfGranted(watches []watch, timeout time.Duration) error {
	awaitsInput := slices.ContainsFunc(watches, func(w watch) bool { return w.event == canRead && w.file.readable })
	needsClock := timeout > 0 || timeout == forever && !awaitsInput
	mayWait := s.Clock || !needsClock
	if !mayWait {
		timeout = 0
	}
	err := s.waitForAny(watches, timeout, asAsked)
	switch {
	case !errors.Is(err, syscall.EAGAIN):
		return err
	case mayWait:
		return nil
	}
	return syscall.EACCES
}
