package session

import (
	"errors"
	"math"
	"time"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
)

// This file runs searches of the past: it tells the client how far one has come, and
// gives it up when the user interrupts or its budget is spent. A search may be deep
// within any replay by then, so it is left by a panic.

// Progress is how far a long search has come.
type Progress struct {
	What string // such as "Looking for calls"
	// Percent is the work done, as a share of one replay of the whole past. It stays below 100.
	Percent int
	Done    bool // the search has ended, or has been abandoned
}

// A search reports its progress first after a delay, and then at intervals.
const (
	progressDelay    = 500 * time.Millisecond
	progressInterval = 200 * time.Millisecond
)

// unlimited is a budget that is never spent.
const unlimited = math.MaxInt64 / 2

var (
	// ErrAbandoned says that Interrupt has ended a search.
	ErrAbandoned     = errors.New("the search was interrupted, and the program stands where it stood")
	errTooFar        = errors.New("that lies too far back to look for now")
	errBeforeHistory = errors.New("that lies before the history that is kept; `-history SIZE` keeps more")
)

// A search is the outermost one in progress, with the budget of the innermost.
type search struct {
	what string
	// These are in the units of timeline.Work.
	firstWork, lastWork, wholePast int64

	nextReport time.Time
	isReported bool
}

// givenUp is the panic that leaves a search.
type givenUp struct{ why error }

// searching calls look, which replays parts of the past, with a budget in ticks. If that
// is spent or the user interrupts, look is cut short wherever the run then stands.
func (s *Session) searching(what string, budget int64, look func() error) (err error) {
	t := s.timeline
	if s.search == nil {
		defer s.interruptibly()()
		defer s.beginSearch(what)()
	}
	defer s.limitSearch(t.Work() + budget)()
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case givenUp:
			err = cause.why
		default:
			panic(cause)
		}
	}()
	return look()
}

// limitSearch has the search give up once the timeline's Work passes a value, until lift is called.
func (s *Session) limitSearch(lastWork int64) (lift func()) {
	outer := s.search.lastWork
	s.search.lastWork = min(outer, lastWork)
	return func() { s.search.lastWork = outer }
}

func (s *Session) beginSearch(what string) (end func()) {
	t := s.timeline
	s.search = &search{
		what: what, firstWork: t.Work(), lastWork: math.MaxInt64, wholePast: t.Now().Tick - t.Earliest().Tick + 1,
		nextReport: time.Now().Add(s.progressDelay),
	}
	work := t.Work()
	t.OnPause = func() {
		// Most pauses of a search are one instruction apart, and cost less than a look at the clock.
		const workPerLook = 1 << 12
		s.checkSearch()
		if t.Work()-work >= workPerLook {
			work = t.Work()
			s.reportProgress()
		}
	}
	return func() {
		if s.search.isReported {
			s.config.OnProgress(Progress{What: what, Done: true})
		}
		s.search = nil
		t.OnPause = nil
	}
}

// endSearch leaves the innermost search, which has found what it was looking for.
func (s *Session) endSearch() { panic(givenUp{}) }

func (s *Session) checkInterrupt() {
	if s.interrupted.Load() {
		panic(givenUp{ErrAbandoned})
	}
}

func (s *Session) checkSearch() {
	s.checkInterrupt()
	if s.timeline.Work() > s.search.lastWork {
		panic(givenUp{errTooFar})
	}
}

func (s *Session) reportProgress() {
	now, search := time.Now(), s.search
	if s.config.OnProgress == nil || now.Before(search.nextReport) {
		return
	}
	search.nextReport = now.Add(progressInterval)
	search.isReported = true
	percent := 100 * (s.timeline.Work() - search.firstWork) / search.wholePast
	s.config.OnProgress(Progress{What: search.what, Percent: int(min(percent, 99))})
}

// ask calls look, which may move anywhere in the past. Afterwards the program stands
// where it stood, and its Frames are still valid. Questions may nest, but not within a Try.
func (s *Session) ask(what string, budget int64, look func() error) error {
	t := s.timeline
	return s.searching(what, budget, func() error {
		if !s.canAffordToLeave(s.search.lastWork - t.Work()) {
			return errTooFar
		}
		defer t.Leave()()
		defer s.setAsideArmed()()
		return look()
	})
}

// canAffordToLeave reports whether a budget covers leaving the present, going back once and
// coming back, each of which copies the program's state.
func (s *Session) canAffordToLeave(budget int64) bool { return 3*s.timeline.CopyingWork() < budget }

// inPast is ask for a search that is only a means to something else.
func (s *Session) inPast(budget int64, look func() error) error {
	return s.ask("Searching the past", budget, look)
}

// goBack calls move, which takes the program to an earlier moment. If that fails or is
// abandoned, the program is put back where it stood.
func (s *Session) goBack(what string, move func() error) error {
	t := s.timeline
	origin := t.Now()
	err := s.searching(what, unlimited, func() error {
		t.TraceBack()
		s.findBirths(s.breakpoints)
		return move()
	})
	if err != nil {
		s.jump(origin)
	}
	return err
}

// moveBack makes a backward motion as a search. If the client interrupts it only to
// change the breakpoints, it starts again.
func (s *Session) moveBack(move func() (*Stop, error)) (stop *Stop, err error) {
	for {
		err = s.goBack("Going back", func() error {
			stop, err = move()
			if err == nil && stop.Reason == Interrupted {
				return ErrAbandoned
			}
			return err
		})
		if !errors.Is(err, ErrAbandoned) {
			return stop, err
		}
		if s.isInterrupted(s.toBreakpoint()) {
			return &Stop{Reason: Interrupted}, nil
		}
	}
}

// jump goes at full speed to a moment that history holds.
func (s *Session) jump(to timeline.Position) {
	s.timeline.Task.Disarm()
	s.timeline.Seek(to)
}
