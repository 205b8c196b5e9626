package vm

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/omlvm/omlvm/internal/vm/host"
)

// An Engine is a way to execute bytecode. All give the same results.
type Engine int

// The engines.
const (
	// Auto is Native where the platform allows it, and otherwise Interp.
	Auto Engine = iota
	// Native compiles each function to machine code once it has run for a while.
	Native
	// Interp is the portable interpreter.
	Interp
)

// Config says how a machine runs and what it is granted. In the zero Config the
// program has empty input, and no output, files, environment or clock.
type Config struct {
	Engine Engine

	// MaxHeap, unless zero, bounds the bytes of live ML values.
	MaxHeap int64
	// MaxStack bounds the bytes of the ML stack, beyond which a call raises
	// Stack_overflow. By default it is 128 MiB, or MaxHeap if that is less.
	MaxStack int64
	// MaxSteps, unless zero, bounds the work of each Run or call from Go, nested
	// calls included. A step is about one function call or one turn of a loop.
	MaxSteps int64

	// Functions implement the values of the program's Host module, by name. A func
	// takes an optional context.Context and then the ML function's parameters, and
	// returns its result, an error, both or nothing. An error or a panic raises Failure,
	// unless it comes from Raise, or is in this map under the name of an exception.
	// A constant is given as its value, and a submodule as another such map, or by
	// names like "M.f". HostInterface derives the module's interface from this map.
	Functions map[string]any

	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Args is Sys.argv, the program's name first.
	Args []string
	// LookupEnv gives the environment, as os.LookupEnv does.
	LookupEnv func(name string) (string, bool)
	// FS holds files that the program may read, and Root files that it may also
	// change. At most one of them may be set. To grant reading a folder, use the FS
	// of an os.Root: os.DirFS follows symbolic links out of it.
	FS   fs.FS
	Root *os.Root
	// Clock grants the time, sleeping, and entropy for Random.self_init.
	Clock bool
	// Unconfined grants all of the process's files and environment, the clock, other
	// processes and the network. The streams are still those above.
	Unconfined bool

	// Profiles are those to record, for WriteProfile.
	Profiles Profile
	// Stress, unless zero, collects and checks the heap at every Stress-th
	// allocation. It serves to test the machine itself, and is very slow.
	Stress int
	// Dump, unless nil, receives a listing of all that the native engine compiles,
	// in a form that may change.
	Dump io.Writer
}

func (c *Config) check() error {
	switch {
	case c.Engine < Auto || c.Engine > Interp:
		return errors.New("vm: Config.Engine is not an engine")
	case c.MaxHeap < 0 || c.MaxStack < 0 || c.MaxSteps < 0 || c.Stress < 0:
		return errors.New("vm: a limit is negative")
	case c.FS != nil && c.Root != nil, c.Unconfined && (c.FS != nil || c.Root != nil):
		return errors.New("vm: only one of Config.FS, Root and Unconfined may be set")
	}
	return nil
}

func (c *Config) system() host.System {
	s := host.System{Stdin: c.Stdin, Stdout: c.Stdout, Stderr: c.Stderr, Args: c.Args, Getenv: c.LookupEnv, Clock: c.Clock}
	switch {
	case c.FS != nil:
		s.Files = host.ReadOnlyFiles{FS: c.FS}
	case c.Root != nil:
		s.Files = host.RootFiles{Root: c.Root}
	case c.Unconfined:
		s.Files, s.Clock, s.Process = host.AllFiles{}, true, true
		if s.Getenv == nil {
			s.Getenv = os.LookupEnv
		}
	}
	return s
}
