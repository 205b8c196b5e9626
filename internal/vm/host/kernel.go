//go:build linux || darwin

package host

import (
	"errors"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// This file holds what the kernel calls share. In the process, all of a program's files close
// on exec and stay in blocking mode, which is how a child expects them.

func kernelCalls() [][]posixCall {
	return [][]posixCall{kernelFileCalls, processCalls, identityCalls, socketCalls, nameCalls, terminalCalls}
}

func isInKernel(file *openFile) bool {
	_, ok := file.stream.(*os.File)
	return ok
}

// kernelFile returns a descriptor's file, and the process's number for it. A stream of Go's has
// none, and gives the error otherwise.
func (s *System) kernelFile(number int, otherwise error) (*openFile, int, error) {
	file, err := s.file(number)
	if err != nil {
		return nil, 0, err
	}
	stream, ok := file.stream.(*os.File)
	if !ok {
		return nil, 0, otherwise
	}
	return file, systemDescriptor(stream), nil
}

// adopt makes a file of a descriptor of the process, which may block.
func adopt(fd int, flag int) *openFile {
	file := newOpenFile(os.NewFile(uintptr(fd), ""), flag)
	file.endpoint = pipeEnd(fd)
	return file
}

// addPair gives descriptors to both files or to neither.
func (s *System) addPair(x *exchange, first, second *openFile, closesOnExec bool) error {
	firstNumber, err := s.addFile(first, closesOnExec)
	if err != nil {
		return errors.Join(err, second.stream.(File).Close())
	}
	secondNumber, err := s.addFile(second, closesOnExec)
	if err != nil {
		return errors.Join(err, s.closeDescriptor(int(firstNumber)))
	}
	x.give(firstNumber, secondNumber)
	return nil
}

// create calls a function that makes descriptors, and has them close on exec before any
// goroutine can start a process.
func create(makeDescriptors func(fds []int) error, count int) ([]int, error) {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	fds := make([]int, count)
	err := makeDescriptors(fds)
	if err != nil {
		return nil, err
	}
	for _, fd := range fds {
		unix.CloseOnExec(fd)
	}
	return fds, nil
}

// pollEvents are what to ask poll for, and which answers count, for each event.
var pollEvents = [...]struct{ asked, counted int16 }{
	canRead:       {unix.POLLIN, unix.POLLIN | unix.POLLHUP | unix.POLLERR | unix.POLLNVAL},
	canWrite:      {unix.POLLOUT, unix.POLLOUT | unix.POLLHUP | unix.POLLERR | unix.POLLNVAL},
	hasUrgentData: {unix.POLLPRI, unix.POLLPRI},
}

// pollKernel marks the watches that are ready, waiting for one for about as long as pause.
func pollKernel(watches []*watch, pause time.Duration) error {
	if len(watches) == 0 {
		time.Sleep(pause)
		return nil
	}
	fds := make([]unix.PollFd, len(watches))
	for i, w := range watches {
		fds[i] = unix.PollFd{Fd: int32(systemDescriptor(w.file.stream.(*os.File))), Events: pollEvents[w.event].asked}
	}
	answered, err := unix.Poll(fds, int((pause+time.Millisecond-1)/time.Millisecond))
	if err != nil && !errors.Is(err, unix.EINTR) {
		return err
	}
	someReady := false
	for i, w := range watches {
		w.ready = fds[i].Revents&pollEvents[w.event].counted != 0
		someReady = someReady || w.ready
	}
	if answered > 0 && !someReady {
		time.Sleep(pause) // poll does not wait on a file that has hung up
	}
	return nil
}

// checkReady fails with EAGAIN unless an event has happened.
func checkReady(fd int, e event) error {
	fds := [1]unix.PollFd{{Fd: int32(fd), Events: pollEvents[e].asked}}
	for {
		_, err := unix.Poll(fds[:], 0)
		switch {
		case errors.Is(err, unix.EINTR):
		case err == nil && fds[0].Revents&pollEvents[e].counted == 0:
			return unix.EAGAIN
		default:
			return err
		}
	}
}

// A pipeEnd is the endpoint of a pipe or a device.
type pipeEnd int

// endpointOfPipe returns nil unless a named pipe is a file of the system.
func endpointOfPipe(stream File) endpoint {
	file, ok := stream.(*os.File)
	if !ok {
		return nil
	}
	return pipeEnd(systemDescriptor(file))
}

func (fd pipeEnd) tryRead(data []byte) (int, error) {
	err := checkReady(int(fd), canRead)
	if err != nil && len(data) > 0 {
		return 0, err
	}
	return unix.Read(int(fd), data)
}

// tryWrite writes no more than a pipe that is ready is sure to take.
func (fd pipeEnd) tryWrite(data []byte) (int, error) {
	err := checkReady(int(fd), canWrite)
	if err != nil {
		return 0, err
	}
	return unix.Write(int(fd), data[:min(len(data), atomicPipeWrite)])
}

func (pipeEnd) timeout(event) time.Duration { return forever }
