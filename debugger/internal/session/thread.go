package session

// This file lists the program's threads, and finds the fibers of each.
//
// A thread is a fiber of the library's scheduler, with the fibers of its effect handlers within
// it. The main thread has the task's root instead, and runs the scheduler on top of its own frames.
// So while another thread runs, the running fibers are that thread's, and then the main one's.

import (
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// MainThread is the number of the thread in which a program starts.
const MainThread = 0

// A Thread is one that has not ended. Its numbers are those that the program sees.
type Thread struct {
	Number, Domain int
	State          string // such as "running" or "waiting for a mutex"
	Frame          *Frame // the innermost that has source, or else the innermost; nil before it starts
}

// Name returns "thread 0 (main)", "thread 2" or "thread 2 of domain 1".
func (t Thread) Name() string {
	if t.Number == MainThread {
		return "thread 0 (main)"
	}
	return fmt.Sprintf("thread %d", t.Number) + when(t.Domain != 0, fmt.Sprintf(" of domain %d", t.Domain))
}

func (t Thread) String() string {
	if t.Frame == nil {
		return t.Name() + ", not started"
	}
	return fmt.Sprintf("%s, %s: %s", t.Name(), t.State, t.Frame)
}

// A selection is a thread that the user has chosen at one moment.
type selection struct {
	at     timeline.Position
	number int
}

// A threadChain is a thread with its fibers, innermost first.
type threadChain struct {
	machine.Thread
	fibers []interp.FiberID
}

// threadChains lists the threads, oldest first, and returns the number of the one that has the
// running fiber. The fibers of a suspended thread are only its outermost.
func (s *Session) threadChains() (threads []threadChain, running int) {
	task := s.timeline.Task
	runningFibers := task.Running()
	listed := s.timeline.Machine.Threads()
	if len(listed) == 0 {
		listed = []machine.Thread{{ID: MainThread}}
	}
	mainFibers := runningFibers
	for _, thread := range listed {
		chain := threadChain{Thread: thread}
		outermost, isSuspended := task.Suspended(thread.Fiber)
		if isSuspended {
			chain.fibers = []interp.FiberID{outermost}
		} else if i := slices.Index(runningFibers, outermost); !outermost.IsRoot() && i >= 0 {
			chain.fibers = runningFibers[:i+1]
			mainFibers = runningFibers[i+1:]
			running = thread.ID
		}
		threads = append(threads, chain)
	}
	threads[0].fibers = mainFibers
	return threads, running
}

// fibersOf returns all the fibers of a thread, innermost first.
func (s *Session) fibersOf(thread threadChain, running int) []interp.FiberID {
	if thread.ID == running || thread.ID == MainThread || thread.fibers == nil {
		return thread.fibers
	}
	return s.chainWithin(thread.fibers[0])
}

// selectedThread returns the thread whose frames are shown, with all its fibers.
func (s *Session) selectedThread() threadChain {
	threads, running := s.threadChains()
	number := running
	if s.selected.at == s.timeline.Now() {
		number = s.selected.number
	}
	thread := threads[max(0, slices.IndexFunc(threads, func(t threadChain) bool { return t.ID == number }))]
	thread.fibers = s.fibersOf(thread, running)
	return thread
}

// SelectedThread returns the number of the thread whose frames are shown. After a motion, that is
// the one in which it has ended.
func (s *Session) SelectedThread() int {
	if s.checkPaused() != nil {
		return MainThread
	}
	return s.selectedThread().ID
}

// SelectThread has Frames show a thread, and the next motion follow it.
func (s *Session) SelectThread(number int) error {
	_, err := s.Thread(number)
	if err == nil {
		s.selected = selection{s.timeline.Now(), number}
	}
	return err
}

// hasSelectedAnother reports whether the selected thread is not the one that has stopped.
func (s *Session) hasSelectedAnother() bool {
	_, running := s.threadChains()
	return s.SelectedThread() != running
}

func (s *Session) hasThread(number int) bool {
	return number == MainThread || slices.ContainsFunc(s.timeline.Machine.Threads(), func(t machine.Thread) bool { return t.ID == number })
}

// isInThread reports whether a thread runs the program's own code. While the thread does not
// exist, any other stands for it, so that a motion can leave it at either end.
func (s *Session) isInThread(number int) bool {
	return s.timeline.Machine.RunningThread() == number || !s.hasThread(number)
}

// Threads lists the threads, oldest first. There is always the main one.
func (s *Session) Threads() ([]Thread, error) {
	if err := s.checkPaused(); err != nil {
		return nil, err
	}
	chains, running := s.threadChains()
	threads := make([]Thread, len(chains))
	for i, chain := range chains {
		threads[i] = s.describeThread(chain, running)
	}
	return threads, nil
}

// Thread returns the thread with a number.
func (s *Session) Thread(number int) (Thread, error) {
	if err := s.checkPaused(); err != nil {
		return Thread{}, err
	}
	chains, running := s.threadChains()
	for _, chain := range chains {
		if chain.ID == number {
			return s.describeThread(chain, running), nil
		}
	}
	return Thread{}, fmt.Errorf("there is no thread %d", number)
}

func (s *Session) describeThread(chain threadChain, running int) Thread {
	fibers := s.fibersOf(chain, running)
	return Thread{Number: chain.ID, Domain: chain.Domain, State: stateText(chain.Thread), Frame: ownFrame(s.framesOf(fibers))}
}

func stateText(t machine.Thread) string {
	switch t.State {
	case machine.ThreadRunning:
		return "running"
	case machine.ThreadReady:
		return "ready"
	default:
		return "waiting for " + t.WaitsFor
	}
}
