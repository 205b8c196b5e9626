package host

// To open a named pipe is to wait for its other end, which no poll can do. So that is left to a
// goroutine. If the program gives up, the System briefly opens the other end itself. Otherwise
// the goroutine would keep a thread, and take the next caller's connection.

import (
	"fmt"
	"io/fs"
	"os"
	"time"
)

// isNamedPipe reports whether a name is a pipe among the system's files.
func (s *System) isNamedPipe(name string) bool {
	files, areTheSystems := s.Files.(changeableFiles)
	if !areTheSystems {
		return false
	}
	info, err := files.Stat(name)
	return err == nil && info.Mode().Type() == fs.ModeNamedPipe
}

// openStream opens a granted file, in a way that a signal or a cancellation can end.
func (s *System) openStream(name string, flag int, perm fs.FileMode) (stream File, isPipe bool, err error) {
	files := s.files()
	open := func() (File, error) { return files.OpenFile(name, flag, perm) }
	isPipe = s.isNamedPipe(name)
	if isPipe {
		stream, err = awaitOpen(s, name, open, File.Close)
	} else {
		stream, err = open()
	}
	return stream, isPipe, err
}

// awaitOpen waits for open to open the named pipe. If the wait is cut short, what open makes is
// given to discard.
func awaitOpen[T any](s *System, name string, open func() (T, error), discard func(T) error) (T, error) {
	work := func() (any, error) { return open() }
	abandon := func(j *job) {
		discarded := make(chan struct{})
		go func() {
			defer close(discarded)
			<-j.done
			if j.err == nil {
				_ = discard(j.result.(T)) // it was never used
			}
		}()
		s.standInAsOtherEnd(name, discarded)
	}
	var opened T
	what := fmt.Sprintf("open %T %s", &opened, name)
	result, err := s.awaitJob(what, asAsked, func() (*job, error) { return newJob(work, abandon), nil })
	if err == nil {
		opened = result.(T)
	}
	return opened, err
}

// standInAsOtherEnd holds both ends of a pipe, which takes no waiting, until a channel is closed.
func (s *System) standInAsOtherEnd(name string, until <-chan struct{}) {
	const patience = time.Second // the name may no longer be that of the same pipe
	if !s.isNamedPipe(name) {
		return
	}
	bothEnds, err := s.Files.OpenFile(name, os.O_RDWR, 0)
	if err != nil {
		return
	}
	select {
	case <-until:
	case <-time.After(patience):
	}
	_ = bothEnds.Close() // it was never used
}
