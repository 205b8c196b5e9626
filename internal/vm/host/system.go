package host

import (
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"strings"
	"syscall"
)

// A System is a Host that passes on what it has been granted. The zero System has
// empty input, discards output, and refuses all else.
type System struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Args           []string
	// Getenv looks up an environment variable.
	Getenv func(name string) (string, bool)
	// Files are the files that the program may name.
	Files Files
	// Clock grants the processor time and entropy.
	Clock bool
	// Process grants running commands and changing the process's directory. The
	// program then also counts as a process, which SIGPIPE ends.
	Process bool
	// KeepsInterrupt withholds Ctrl-C from the program, for a toplevel or a debugger.
	KeepsInterrupt bool
	// Done, once closed, abandons a request that is blocked.
	Done <-chan struct{}

	open    []File // by descriptor, from firstDescriptor; nil where free
	closed  [firstDescriptor]bool
	pending map[int]*pendingRead
	// sigpipe is kept here, and not set in the process, which other machines share.
	sigpipe SignalAction
	signals *signals // nil until the program has to do with signals
}

// Unconfined returns the host of an ordinary process.
func Unconfined(args []string) *System {
	return &System{
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Args: args,
		Getenv: os.LookupEnv, Files: AllFiles{}, Clock: true, Process: true,
	}
}

// Do carries out a request.
func (s *System) Do(r Request) Reply {
	var reply Reply
	var err error
	switch r.Op {
	case Close, Read, Write, Seek, Position, Size:
		reply.Number, err = s.onDescriptor(r)
		reply.Sigpipe = errors.Is(err, syscall.EPIPE) && s.diesOfSigpipe(r.File)
	case Open, IsDirectory, Remove, Rename, MakeDir, RemoveDir, ReadDir:
		reply, err = s.onName(r)
	case ChangeDir, CurrentDir, Command:
		reply, err = s.onProcess(r)
	case Getenv:
		if s.Getenv != nil {
			if value, set := s.Getenv(r.Name); set {
				reply.Texts = []string{value}
			}
		}
	case Arguments:
		reply.Texts = s.Args
		if len(s.Args) == 0 {
			reply.Texts = []string{""}
		}
	case CPUTime:
		if s.Clock {
			reply.Number = int64(ProcessTime())
		}
	case Entropy:
		if s.Clock {
			reply.Number = rand.Int64()
		}
	case SetSignal, TakeSignal, EndSignal, RaiseSignal, BlockSignals, BlockedSignals, PendingSignals, AwaitSignal,
		SetInterval, StartTimer, TimerLeft:
		reply.Number, err = s.onSignals(r)
	}
	if errors.Is(err, syscall.EPIPE) {
		s.brokePipe()
	}
	if err != nil {
		reply.Err = describe(err)
	}
	return reply
}

// diesOfSigpipe reports whether a write to a descriptor that has no reader ends the
// program. A Go writer that is not a file only reports the error.
func (s *System) diesOfSigpipe(descriptor int) bool {
	_, isFile := s.stream(descriptor).(*os.File)
	return isFile && s.Process && s.sigpipe == SignalDefault
}

// describe words an error as strerror does.
func describe(err error) string {
	var errno syscall.Errno
	var onPath *fs.PathError
	switch {
	case errors.As(err, &errno):
		err = errno
	case errors.Is(err, fs.ErrNotExist):
		return "No such file or directory"
	case errors.As(err, &onPath):
		err = onPath.Err
	}
	text := err.Error()
	if text == "" {
		return "Unknown error"
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
