package host

import (
	"cmp"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"syscall"
	"time"
)

// A System is a Host that passes on what it has been granted. The zero System has
// empty input, discards output, and refuses all else.
type System struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Args           []string
	// Executable is the path of a stand-alone program. Any other goes by the first of Args.
	Executable string
	// Getenv looks up an environment variable.
	Getenv func(name string) (string, bool)
	// Files are the files that the program may name.
	Files Files
	// Clock grants the time, waiting for time to pass, and entropy.
	Clock bool
	// Process grants all that the process may do, such as running commands, changing
	// directory and using the network. The program then also counts as a process, which
	// SIGPIPE ends.
	Process bool
	// KeepsInterrupt withholds Ctrl-C from the program, for a toplevel or a debugger.
	KeepsInterrupt bool
	// Done, once closed, abandons a request that is blocked.
	Done <-chan struct{}
	// Cancelled, unless nil, does the same for all but the standard streams. It serves a host
	// whose streams must not be used by another goroutine, as Done would have them be.
	Cancelled func() bool

	descriptors []descriptor // by number; nil until the first use
	variables   variables    // what the program has put in its environment
	children    []int        // the processes that it has started and not yet waited for
	relays      []*relay
	jobs        []*job
	// caller made the request in progress, which is about the descriptor subject, if about any.
	caller  Caller
	subject int64
	epoch   time.Time // of the clock of deadlines
	// foundCalls saves searching the tables for each Posix call.
	foundCalls map[string]*posixCall
	// lastZone saves loading the zone that TZ names each time.
	lastZone     *time.Location
	lastZoneName string
	// sigpipe is kept here, and not set in the process, which other machines share.
	sigpipe SignalAction
	signals *signals // nil until the program has to do with signals
	isUsed  bool     // since the last call of Remains
}

// Unconfined returns the host of an ordinary process.
func Unconfined(args []string) *System {
	return &System{
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Args: args,
		Getenv: os.LookupEnv, Files: AllFiles{}, Clock: true, Process: true,
	}
}

// arguments always start with the program's name.
func (s *System) arguments() []string {
	if len(s.Args) == 0 {
		return []string{""}
	}
	return s.Args
}

// Do carries out a request.
func (s *System) Do(r Request) Reply {
	var reply Reply
	var err error
	s.isUsed = true
	s.relayOutput()
	s.caller = r.Caller
	s.subject = int64(r.File)
	switch r.Op {
	case Close, Read, Write, Seek, Position, Size:
		reply.Number, err = s.onDescriptor(r)
		reply.Sigpipe = errors.Is(err, syscall.EPIPE) && s.diesOfSigpipe(r.File)
	case Open, IsDirectory, Remove, Rename, MakeDir, RemoveDir, ReadDir:
		reply, err = s.onName(r)
	case ChangeDir, CurrentDir, Command:
		reply, err = s.onProcess(r)
	case Getenv:
		value, set := s.lookupVariable(r.Name)
		if set {
			reply.Texts = []string{value}
		}
	case Arguments:
		reply.Texts = s.arguments()
	case Executable:
		reply.Texts = []string{cmp.Or(s.Executable, s.arguments()[0])}
	case CPUTime:
		if s.Clock {
			reply.Number = int64(ProcessTime())
		}
	case WallTime:
		if s.Clock {
			reply.Number = time.Now().UnixMicro()
		}
	case Entropy:
		if s.Clock {
			reply.Number = rand.Int64()
		}
	case Posix:
		reply, err = s.onPosix(r)
	case SetSignal, TakeSignal, EndSignal, RaiseSignal, BlockSignals, BlockedSignals, PendingSignals, AwaitSignal,
		SetInterval, StartTimer, TimerLeft:
		reply.Number, err = s.onSignals(r)
	}
	if err == nil {
		return reply
	}
	if errors.Is(err, syscall.EPIPE) {
		s.brokePipe()
	}
	if wait, is := errors.AsType[*mustWait](err); is {
		reply.Numbers = s.terms(wait)
	}
	reply.Err, reply.Code = describe(err), codeOf(err)
	return reply
}

// diesOfSigpipe reports whether a write to a descriptor that has no reader ends the
// program. A Go writer that is not a file only reports the error.
func (s *System) diesOfSigpipe(descriptor int) bool {
	file, err := s.file(descriptor)
	if err != nil {
		return false
	}
	_, isFile := file.stream.(*os.File)
	return isFile && s.Process && s.sigpipe == SignalDefault
}
