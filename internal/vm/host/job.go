package host

import (
	"slices"
	"syscall"
	"time"
)

// A job is work in another goroutine that a request waits for. An impatient request leaves it
// with the System, and finds it again when it is repeated.
type job struct {
	key     jobKey
	done    chan struct{}
	result  any // set before done is closed, as err is
	err     error
	abandon func(j *job)
}

type jobKey struct {
	thread int
	what   string
}

// maxJobs bounds the jobs that are left, since each may hold a thread of the system.
const maxJobs = 1024

// newJob starts work. If nobody will take its result, abandon is called.
func newJob(work func() (any, error), abandon func(j *job)) *job {
	j := &job{done: make(chan struct{}), abandon: abandon}
	go func() {
		defer close(j.done)
		j.result, j.err = work()
	}()
	return j
}

// jobIndex returns the position of the job that the caller has left under a name, or -1.
func (s *System) jobIndex(what string) int {
	key := jobKey{s.caller.Thread, what}
	return slices.IndexFunc(s.jobs, func(j *job) bool { return j.key == key })
}

func (s *System) hasJob(what string) bool { return s.jobIndex(what) >= 0 }

// takeJob takes back the caller's job of some name, or else starts it.
func (s *System) takeJob(what string, start func() (*job, error)) (*job, error) {
	i := s.jobIndex(what)
	switch {
	case i >= 0:
		j := s.jobs[i]
		s.jobs = slices.Delete(s.jobs, i, i+1)
		return j, nil
	case len(s.jobs) == maxJobs:
		return nil, syscall.ENOMEM
	}
	return start()
}

// awaitJob returns the result of the caller's job of some name, which it starts if need be.
func (s *System) awaitJob(what string, how persistence, start func() (*job, error)) (any, error) {
	j, err := s.takeJob(what, start)
	if err != nil {
		return nil, err
	}
	err = s.waitFor(forever, how, func(pause time.Duration) (bool, error) { return j.endsWithin(pause), nil })
	switch {
	case err == nil:
		return j.result, j.err
	case isMustWait(err):
		j.key = jobKey{s.caller.Thread, what}
		s.jobs = append(s.jobs, j)
	default:
		j.abandon(j)
	}
	return nil, err
}

func (j *job) endsWithin(pause time.Duration) bool {
	select {
	case <-j.done:
		return true
	default:
	}
	select {
	case <-j.done:
		return true
	case <-time.After(pause):
		return false
	}
}

func (s *System) abandonJobs() {
	for _, j := range s.jobs {
		j.abandon(j)
	}
	s.jobs = nil
}
