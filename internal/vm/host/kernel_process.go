//go:build linux || darwin

package host

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// processCalls start other processes and wait for them. Signals have OCaml's numbers.
var processCalls = []posixCall{
	// three descriptors, a search, how many arguments; program, arguments, environment -> process
	{"spawn", changes, kernelSpawn},
	{"waitpid", changes, kernelWait}, // process, wait_flags -> process, constructor of process_status, its number
	{"kill", changes, kernelKill},    // process, signal
	{"system_signal", observes, func(_ *System, x *exchange) error { return x.result(int64(SystemSignal(x.int(0))), nil) }},
	{"times", observes, kernelTimes},
}

// A search says how a program is found.
type search int

const (
	exactPath search = iota
	alongPath
	alongPathOrAsScript // a file that the kernel cannot run is given to the shell
)

func kernelSpawn(s *System, x *exchange) error {
	count := x.int(4)
	if count < 0 || count >= len(x.request.Texts) {
		return unix.EINVAL
	}
	arguments, environment := x.request.Texts[1:1+count], x.request.Texts[1+count:]
	null, err := os.OpenFile(os.DevNull, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer func() { _ = null.Close() }()
	files, err := s.inheritedFiles([standardStreams]int{x.int(0), x.int(1), x.int(2)}, null)
	if err != nil {
		return err
	}
	attributes := &syscall.ProcAttr{Env: environment, Files: files}
	var pid int
	how := search(x.int(3))
	if how == exactPath {
		pid, err = syscall.ForkExec(x.text(0), arguments, attributes)
	} else {
		pid, err = s.searchAndStart(how, x.text(0), arguments, attributes)
	}
	if err == nil {
		s.children = append(s.children, pid)
	}
	return x.result(int64(pid), err)
}

// inheritedFiles returns the process's descriptor for each of a child's: the three that were
// chosen, and then all that do not close on exec, under the numbers that the program knows.
func (s *System) inheritedFiles(standard [standardStreams]int, null *os.File) ([]uintptr, error) {
	const closed = ^uintptr(0)
	var files []uintptr
	for number, d := range s.table() {
		isRedirected := number < standardStreams && standard[number] != number
		if isRedirected {
			file, err := s.file(standard[number])
			if err != nil {
				return nil, err
			}
			d = descriptor{file: file}
		}
		if d.file == nil || d.closesOnExec {
			files = append(files, closed)
			continue
		}
		stream, err := s.fileForChild(d.file, null)
		if err != nil {
			return nil, err
		}
		files = append(files, stream.Fd())
	}
	return files, nil
}

// fileForChild finds a file of the system to stand for a stream. Input that is a Go reader
// stays with the program.
func (s *System) fileForChild(file *openFile, null *os.File) (*os.File, error) {
	if stream, ok := file.stream.(*os.File); ok {
		return stream, nil
	}
	writer, isWriter := file.stream.(io.Writer)
	if !isWriter || !file.writable {
		return null, nil
	}
	if file.relay == nil {
		fds, err := create(unix.Pipe, 2)
		if err != nil {
			return nil, err
		}
		file.relay = &relay{
			exit: os.NewFile(uintptr(fds[0]), ""), entrance: os.NewFile(uintptr(fds[1]), ""),
			source: pipeEnd(fds[0]), writer: writer, buffer: make([]byte, maxTransfer),
		}
		s.relays = append(s.relays, file.relay)
	}
	return file.relay.entrance, nil
}

// canRelay says that outputForChild works on this system.
const canRelay = true

// outputForChild is fileForChild for an output. It returns nil, for no output, if there is no file.
func (s *System) outputForChild(descriptor int) io.Writer {
	file, err := s.file(descriptor)
	if err != nil {
		return nil
	}
	stream, _ := s.fileForChild(file, nil)
	if stream == nil {
		return nil
	}
	return stream
}

// searchAndStart tries each directory of PATH, unless the program's name has one of its own.
func (s *System) searchAndStart(how search, program string, arguments []string, attributes *syscall.ProcAttr) (int, error) {
	path, set := s.lookupVariable("PATH")
	if !set {
		path = "/bin:/usr/bin"
	}
	if program == "" || strings.Contains(program, "/") {
		path = ""
	}
	failure := unix.ENOENT
	for directory := range strings.SplitSeq(path, ":") {
		candidate := program
		if directory != "" {
			candidate = directory + "/" + program
		}
		pid, err := 0, unix.Access(candidate, unix.X_OK) // far cheaper than a fork
		if err == nil {
			pid, err = syscall.ForkExec(candidate, arguments, attributes)
		}
		switch {
		case errors.Is(err, unix.ENOEXEC) && how == alongPathOrAsScript:
			script := append([]string{"/bin/sh", candidate}, arguments[min(1, len(arguments)):]...)
			return syscall.ForkExec("/bin/sh", script, attributes)
		case errors.Is(err, unix.EACCES):
			failure = unix.EACCES
		case !errors.Is(err, unix.ENOENT) && !errors.Is(err, unix.ENOTDIR):
			return pid, err
		}
	}
	return 0, failure
}

// childrenMeantBy returns the program's children that waitpid's argument selects. The process
// may have others, which are not the program's to wait for.
func (s *System) childrenMeantBy(pid int) []int {
	group := -pid
	if pid == 0 {
		group = unix.Getpgrp()
	}
	return slices.DeleteFunc(slices.Clone(s.children), func(child int) bool {
		if pid > 0 || pid == -1 {
			return pid > 0 && child != pid
		}
		itsGroup, err := unix.Getpgid(child)
		return err != nil || itsGroup != group
	})
}

func kernelWait(s *System, x *exchange) error {
	const exited, signaled, stopped = 0, 1, 2
	candidates := s.childrenMeantBy(x.int(0))
	if len(candidates) == 0 {
		return unix.ECHILD
	}
	options := combine(x.int(1), unix.WNOHANG, unix.WUNTRACED)
	var pid int
	var state unix.WaitStatus
	err := s.waitFor(forever, asAsked, func(pause time.Duration) (done bool, err error) {
		time.Sleep(pause)
		for _, child := range candidates {
			pid, err = unix.Wait4(child, &state, options|unix.WNOHANG, nil)
			if pid != 0 {
				return true, err
			}
		}
		return options&unix.WNOHANG != 0, nil
	})
	switch {
	case err != nil:
		return err
	case pid == 0:
		x.give(0, exited, 0)
		return nil
	case state.Stopped():
		x.give(int64(pid), stopped, int64(OCamlSignal(int(state.StopSignal()))))
		return nil
	case state.Signaled():
		x.give(int64(pid), signaled, int64(OCamlSignal(int(state.Signal()))))
	default:
		x.give(int64(pid), exited, int64(state.ExitStatus()))
	}
	s.children = slices.DeleteFunc(s.children, func(child int) bool { return child == pid })
	return nil
}

func kernelKill(_ *System, x *exchange) error {
	return unix.Kill(x.int(0), syscall.Signal(SystemSignal(x.int(1))))
}

// abandonChildren sees to it that none is left a zombie.
func (s *System) abandonChildren() {
	for _, child := range s.children {
		go func() { _, _ = unix.Wait4(child, nil, 0, nil) }()
	}
	s.children = nil
}

func kernelTimes(_ *System, x *exchange) error {
	for _, who := range [...]int{unix.RUSAGE_SELF, unix.RUSAGE_CHILDREN} {
		var usage unix.Rusage
		err := unix.Getrusage(who, &usage)
		if err != nil {
			return err
		}
		x.give(usage.Utime.Nano(), usage.Stime.Nano())
	}
	return nil
}
