package host

import (
	"strconv"
	"syscall"
	"testing"
	"time"
)

func TestSchedulersCallsCannotWaitWithoutAGrant(t *testing.T) {
	var s System
	s.Do(Request{Op: BlockSignals})
	defer s.CloseAll()
	for _, c := range []struct {
		name    string
		numbers []int64
		want    syscall.Errno
	}{
		{"await", []int64{1, 0}, syscall.EACCES},                           // a sleep
		{"await", []int64{-1, 1}, syscall.EACCES},                          // a pause
		{"await", []int64{-1, 0, 1, int64(hasUrgentData)}, syscall.EACCES}, // what never happens
		{"await", []int64{-1, 0}, syscall.EDEADLK},
		{"sigwait", []int64{1}, syscall.EPERM},
	} {
		start := time.Now()
		s.Cancelled = func() bool { return time.Since(start) > time.Second } // ends a wait that was allowed
		reply := s.Do(Request{Op: Posix, Name: c.name, Numbers: c.numbers})
		if reply.Code != codeOf(c.want) {
			t.Errorf("%s %v: got %q, want %v", c.name, c.numbers, reply.Err, c.want)
		}
	}
	reply := s.Do(Request{Op: Posix, Name: "await", Numbers: []int64{0, 0}})
	if reply.Err != "" || reply.Numbers[0] != 0 {
		t.Errorf("a poll without the clock gave %v, %q", reply.Numbers, reply.Err)
	}
}

func TestJobsAreFoundAgainBoundedAndAbandoned(t *testing.T) {
	s := System{caller: Caller{Impatient: true}}
	started, abandoned := 0, 0
	start := func() (*job, error) {
		started++
		return &job{done: make(chan struct{}), abandon: func(*job) { abandoned++ }}, nil
	}
	for i := range 2 * maxJobs {
		_, err := s.awaitJob(strconv.Itoa(i%maxJobs), asAsked, start)
		if !isMustWait(err) {
			t.Fatalf("job %d: %v", i, err)
		}
	}
	s.caller.Thread++
	_, err := s.awaitJob("0", asAsked, start)
	if codeOf(err) != codeOf(syscall.ENOMEM) {
		t.Errorf("one job too many gave %v", err)
	}
	s.CloseAll()
	if started != maxJobs || abandoned != maxJobs {
		t.Errorf("%d jobs were started and %d abandoned, want %d", started, abandoned, maxJobs)
	}
}
