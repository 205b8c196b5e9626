package host

import (
	"errors"
	"strings"
	"syscall"
	"time"
)

// clockCalls are the portable calls about time. A program without the clock finds it stopped
// at zero, in UTC.
var clockCalls = []posixCall{
	{"time", observes, posixTime},   // -> seconds, nanoseconds
	{"times", observes, posixTimes}, // -> the durations of Unix.process_times
	{"zone", observes, posixZone},   // seconds -> local time's offset in seconds, whether it is summer time
	{"sleep", changes, posixSleep},  // duration -> what is left of it, if a signal came
}

func posixTime(s *System, x *exchange) error {
	now := time.Unix(0, 0)
	if s.Clock {
		now = time.Now()
	}
	x.give(now.Unix(), int64(now.Nanosecond()))
	return nil
}

func posixTimes(s *System, x *exchange) error {
	var used time.Duration
	if s.Clock {
		used = ProcessTime()
	}
	x.give(int64(used), 0, 0, 0)
	return nil
}

func posixZone(s *System, x *exchange) error {
	local := time.Unix(x.number(0), 0).In(s.zone())
	_, offset := local.Zone()
	x.give(int64(offset), bit(local.IsDST()))
	return nil
}

// zone returns the time zone. Only an unconfined program can choose one through TZ, since
// that reads a file.
func (s *System) zone() *time.Location {
	if !s.Clock {
		return time.UTC
	}
	name, set := s.lookupVariable("TZ")
	if !set || !s.Process || strings.HasPrefix(strings.TrimPrefix(name, ":"), "/") {
		return time.Local
	}
	if s.lastZone == nil || s.lastZoneName != name {
		s.lastZone, s.lastZoneName = loadZone(strings.TrimPrefix(name, ":")), name
	}
	return s.lastZone
}

// loadZone takes a name such as Europe/Paris, or a rule such as EST5EDT,M3.2.0,M11.1.0.
func loadZone(name string) *time.Location {
	zone, err := time.LoadLocation(name)
	if err == nil {
		return zone
	}
	// Go reads a rule only at the end of a zone file (RFC 8536), so make one that has nothing
	// else: twice a header that counts one kind of time and one byte of names, and those.
	const block = "TZif2" + "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00" +
		"\x00\x00\x00\x00" + "\x00\x00\x00\x00" + "\x00\x00\x00\x00" + "\x00\x00\x00\x00" +
		"\x00\x00\x00\x01" + "\x00\x00\x00\x01" + "\x00\x00\x00\x00\x00\x00" + "\x00"
	zone, err = time.LoadLocationFromTZData(name, []byte(block+block+"\n"+name+"\n"))
	if err != nil {
		return time.UTC
	}
	return zone
}

func posixSleep(s *System, x *exchange) error {
	duration := x.duration(0)
	if !s.Clock && duration != 0 {
		return syscall.EACCES
	}
	start := time.Now()
	err := s.waitForAny(nil, duration, asAsked)
	switch {
	case errors.Is(err, syscall.EAGAIN):
		return x.result(0, nil)
	case isMustWait(err):
		return watching(err)
	case s.isCancelled() || duration == forever:
		return err
	}
	return x.result(int64(max(duration-time.Since(start), 0)), nil)
}
