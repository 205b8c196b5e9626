// Package session is the debugger's core, of which the terminal and the Debug
// Adapter Protocol are thin clients: breakpoints, motions in both directions,
// frames, and values.
//
// Whether to stop is a function of the moment alone. So a motion backward is a
// replay that applies the tests of the motion forward, and keeps the last moment that
// passes them.
//
// A question about the past is a replay too, after which the present is put back. So nothing
// is recorded for its sake. search.go says how searches nest, and how they are given up.
//
// A session belongs to one goroutine. Only Interrupt, InterruptRead and Nudge may be called from another.
package session

import (
	"errors"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/omlvm/omlvm/debugger/internal/reconstruct"
	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// By default, going backward may use defaultHistory bytes, and one copy of a heap of up to
// defaultHeapAllowance besides.
const (
	defaultHistory       = 256 << 20
	defaultHeapAllowance = 2<<30 - 1
)

// Config says how the program is run.
type Config struct {
	Args           []string // the program's name first
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// StdinAborts says that a read of Stdin ends by itself when the user interrupts.
	StdinAborts bool
	Limits      machine.Limits
	History     int // the bytes that going backward may use, or 0 for the default
	Stress      int // as in machine.Config
	// GoOn, unless nil, is asked by a motion that has been interrupted. It may change the
	// breakpoints, and says whether the motion is to go on.
	GoOn func() bool
	// OnProgress, unless nil, is told how a long search of the past is going. It must not
	// use the session. Interrupt abandons the search.
	OnProgress func(Progress)
	// OnLog, unless nil, is given the message of each logpoint that a motion passes, in either
	// direction. Only the place of the frame may be used.
	OnLog func(b *Breakpoint, at *Frame, text string)
}

// A Session debugs one program, over any number of runs.
type Session struct {
	program *code.Program
	config  Config
	files   []*source.File // as they were compiled
	// directory is the process's when the session began, where each run starts.
	directory string

	timeline *timeline.Timeline // nil before the first run
	host     *host.System
	// escapes are the raises that are known to end this run.
	escapes map[timeline.Position]bool

	// justDone is the last stop that was about the instruction before it: a watched
	// assignment or a finished call. Until a new line starts, that is what is shown.
	justDone timeline.Position
	// shownSpan is what the innermost frame shows at the moment shownAt: see Breakpoint.shown.
	shownSpan source.Span
	shownAt   timeline.Position
	selected  selection
	// showsPlumbing says that the last motion was by an instruction, so its frame is shown whatever it is.
	showsPlumbing bool

	breakpoints []*Breakpoint
	lastNumber  int
	lineStarts  map[*code.Function][]bool
	fileMaps    map[*source.File]*fileMap
	// armed are the breakpoints that the motion in progress looks for.
	armed          []*Breakpoint
	byPlace        map[place][]*Breakpoint
	isGoingForward bool // and not replaying

	inspector    *driver.Inspector
	types        *reconstruct.Solver // made by solver
	members      memberTypes
	extensions   map[string][]driver.Extension // by name, as far as they have been needed
	typingBudget int64
	// isUntypedLanguage says that the program is in a dialect whose values have only their shapes.
	isUntypedLanguage bool
	untyped           *types.Env // for code that the inspector does not know
	classes           map[*code.Class]int32

	search        *search // nil unless the past is being searched
	list          *list   // the last that a question has given, or nil
	progressDelay time.Duration
	methodNames   map[*code.Function]string // nil until it is needed
	isSetting     bool                      // the expression that is running keeps its effects
	isCarrying    bool                      // it has the variables of frames that are gone

	printers       []*userPrinter
	printerNesting int // how many of them are running

	interrupted atomic.Bool
	mutex       sync.Mutex    // guards cancel
	cancel      *cancellation // nil while there is nothing to interrupt
}

// New prepares to debug a verified program. It runs nothing.
func New(p *code.Program, config Config) *Session {
	s := &Session{
		program: p, config: config, lineStarts: map[*code.Function][]bool{},
		inspector: driver.NewInspector(p), untyped: types.NewCtx().InitialEnv(), classes: map[*code.Class]int32{},
	}
	s.inspector.Unseal = s.unseal
	s.fileMaps = map[*source.File]*fileMap{}
	s.progressDelay = progressDelay
	s.extensions = map[string][]driver.Extension{}
	s.typingBudget = typingBudget
	s.directory, _ = os.Getwd() // without it, paths stay relative
	for _, file := range p.Files {
		s.files = append(s.files, source.NewFile(file.Name, file.Text))
		s.isUntypedLanguage = s.isUntypedLanguage || driver.IsDialect(file.Name)
	}
	for i, class := range p.Classes {
		s.classes[class] = int32(i)
	}
	return s
}

// Close ends the present run, if any.
func (s *Session) Close() {
	if s.timeline != nil {
		s.timeline.Close()
		s.host.CloseAll()
		s.timeline = nil
	}
}

// ErrNotRunning is the error of what needs a program that has been started.
var ErrNotRunning = errors.New("the program is not running: start it with `run`")

// IsStarted reports whether the program has been run. It may have ended since.
func (s *Session) IsStarted() bool { return s.timeline != nil }

// Restart abandons the present run, and pauses a new one before its first
// instruction. It removes the watches of all but objects, which it returns.
func (s *Session) Restart() (removed []*Breakpoint, err error) {
	for _, b := range s.Breakpoints() {
		if b.watch != nil && !b.watch.outlastsRun() {
			removed = append(removed, b)
			s.remove(b)
		}
	}
	s.Close()
	if now, _ := os.Getwd(); now != s.directory {
		if err := os.Chdir(s.directory); err != nil {
			return removed, err
		}
	}
	c := s.config
	s.host = host.Unconfined(c.Args)
	s.host.KeepsInterrupt = true
	s.host.Stdin = c.Stdin
	// The host leaves a write to a file unfinished if interrupted, unless it cannot tell that it is one.
	s.host.Stdout, s.host.Stderr = struct{ io.Writer }{c.Stdout}, struct{ io.Writer }{c.Stderr}
	s.list = nil
	s.escapes = map[timeline.Position]bool{}
	s.members = memberTypes{}
	recording := timeline.Config{Host: commandHost{s}, Limits: c.Limits, Budget: c.History, Stress: c.Stress}
	if c.History == 0 {
		recording.Budget = defaultHistory
		recording.HeapAllowance = defaultHeapAllowance
	}
	s.timeline, err = timeline.Start(s.program, recording)
	if err != nil {
		return removed, err
	}
	for _, b := range s.breakpoints {
		b.tally = tally{at: s.timeline.Now()}
	}
	return removed, nil
}

// Guard calls a client's use of a session. A value that is not what its type says, or
// a type that is too large to print, then gives an error and not a panic.
func Guard(use func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case types.TooLarge:
			err = errors.New("a type is too large to work with")
		default:
			err = machine.AsStop(cause)
		}
	}()
	return use()
}

// NextLine reads a command from the program's own input, as host.System.NextLine does.
func (s *Session) NextLine(read func() (string, error), prompt func()) (string, error) {
	if s.host == nil {
		return read()
	}
	return s.host.NextLine(read, prompt)
}
