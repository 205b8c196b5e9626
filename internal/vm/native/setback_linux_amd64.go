package native

// This file keeps compilation within the run's deadline, and within a bound on memory.
//
// Every phase of the compiler counts its work. At each look, it is given up if the run is to
// end, or if it has taken too much memory. Nothing is installed until the end, so the unit stays
// as it was: it is evaluated, or goes on in its older code.
//
// A unit that takes too much memory is not tried again. One that took too long is, but only by a
// call with twice as much time left. A context may also end with no deadline to give warning, and
// a function may have thousands of units. So after any setback, the function must run for as long
// again as it has so far, before any of its units is tried. It thus has few setbacks in all.

import (
	"time"

	"github.com/omlvm/omlvm/internal/vm/native/translate"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// The bounds of the memory for one compilation. Between them, it is the heap's limit.
const (
	leastCompilerBytes = 64 << 20
	mostCompilerBytes  = 256 << 20
)

// postponedProbes is how long code runs before it asks again for a successor that was refused.
const postponedProbes = 1 << 16

// A setback is why a unit was last given up.
type setback struct {
	isTooLarge bool
	spent      time.Duration
	granted    int64 // the bytes that the process is known to have had room for
}

// obtain reports whether a unit has code, after compiling it if that is allowed.
func (e *engine) obtain(u *translate.Unit) bool { return u.Installed || e.tryCompile(u) }

// recompile replaces the code of a unit, or else lets that code go on.
func (e *engine) recompile(u *translate.Unit) {
	if !e.tryCompile(u) {
		e.translator.Postpone(u, postponedProbes)
		e.coldOf(u.Instance()).work += postponedProbes
	}
}

func (e *engine) mayCompile(u *translate.Unit) bool {
	c := e.coldOf(u.Instance())
	if c.workToRetry == 0 {
		return true
	}
	earlier := e.setbacks[u]
	left, hasDeadline := e.m.TimeLeft()
	hasTime := !hasDeadline || left > 2*earlier.spent
	return c.work >= c.workToRetry && !earlier.isTooLarge && hasTime
}

// tryCompile makes the next generation of a unit of some function, and reports whether it could.
// Like any long work, it panics if the run is to end.
func (e *engine) tryCompile(u *translate.Unit) (isCompiled bool) {
	if !e.mayCompile(u) {
		return false
	}
	before, start := *u, time.Now()
	e.attempt = &setback{}
	defer func() {
		attempt := *e.attempt
		e.attempt = nil
		if isCompiled {
			return
		}
		*u = before
		attempt.spent = time.Since(start)
		e.noteSetback(u, attempt)
		if attempt.isTooLarge {
			_ = recover()
		}
	}()
	e.compile(u)
	return true
}

func (e *engine) noteSetback(u *translate.Unit, s setback) {
	if e.setbacks == nil {
		e.setbacks = map[*translate.Unit]setback{}
	}
	e.setbacks[u] = s
	c := e.coldOf(u.Instance())
	c.workToRetry = 2*c.work + unitWork
	e.translator.Postpone(u, postponedProbes)
}

// lookWhileCompiling is the Look of the compiler's meter.
func (e *engine) lookWhileCompiling() {
	e.m.LookOut()
	if e.attempt == nil {
		return
	}
	bytes := e.translator.Bytes() + e.generator.Bytes()
	growth := max(bytes-e.attempt.granted, 0)
	e.attempt.granted += growth
	if bytes > e.compilerLimit() || !quota.Allows(int(growth)) {
		e.attempt.isTooLarge = true
		panic(e.attempt)
	}
}

func (e *engine) compilerLimit() int64 {
	switch {
	case e.options.CompilerBytes != 0:
		return e.options.CompilerBytes
	case e.m.Limits.Heap != 0:
		return min(max(e.m.Limits.Heap, leastCompilerBytes), mostCompilerBytes)
	default:
		return mostCompilerBytes
	}
}
