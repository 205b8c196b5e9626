package native

// This file lets generated code look at its deadline between safe points.
//
// Long code has lookouts of its own: see ssa/lookouts.go. That leaves a deep recursion, whose
// frames may all return with no step between them. A test after each call would slow every
// program. So, in a run that can be cancelled, the stack's limit is kept at most waypointWords
// under the top. The function that passes it gets a waypoint, a frame of one word, slipped under
// its own:
//
//	before                           after
//	| address in the caller |        | address in the caller      |
//	| frame                 |        | address of the Waypoint    |
//	| address of the exit   |        | frame                      |
//	                                 | address of the exit        |
//
// The function returns to the waypoint, which looks out and returns to the caller.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
)

const (
	// waypointWords is the distance between waypoints. It bounds the frames between them too.
	waypointWords = 8 << 10
	// mostUnscanned is how many words a stack may grow before it is worth a minor collection.
	mostUnscanned = 512 << 10
)

// scanInTime comes at a safe point that may collect. A minor collection cannot be cut short, and
// reads all the frames since the last. So a run that can be cancelled has one for a deep stack.
func (e *engine) scanInTime() {
	used := e.running.Used(e.top)
	e.scannedWords = min(e.scannedWords, used)
	if used-e.scannedWords > mostUnscanned && e.m.CanBeCancelled() {
		e.m.CollectMinor()
		e.scannedWords = used
	}
}

// serveLookout serves a lookout or a waypoint.
func (e *engine) serveLookout() {
	e.state.Slack = lookout.Interval
	e.m.LookOut()
	e.scannedWords = min(e.scannedWords, e.running.Used(e.top))
	e.limitDescent()
}

// limitDescent has the next function that starts far under the top make an exit.
func (e *engine) limitDescent() {
	next := e.top - waypointWords
	if next > 0 && e.m.CanBeCancelled() {
		e.running.Limit = max(e.running.Limit, e.running.Address(next))
		e.use(e.running)
	}
}

// descend makes room for so many more words, for the function on top, which has only just
// started. If that passes the stack's limit, the function may get a waypoint.
func (e *engine) descend(site *amd64.Site, words int) {
	if e.running.Address(e.top-words) >= e.running.Limit {
		return
	}
	e.makeRoom(words + 1)
	e.running.Allow(e.allowanceOf(e.running))
	e.use(e.running)
	waypoint := heap.Value(e.region.address(e.stubs.Waypoint))
	caller := e.top + 1 + int(site.Depth)
	hasWaypoint := e.stack[caller] == waypoint // or a loop of tail calls would pile them up
	if e.running.Used(e.top) >= waypointWords && e.m.CanBeCancelled() && !hasWaypoint {
		copy(e.stack[e.top-1:], e.stack[e.top:caller])
		e.stack[caller-1] = waypoint
		e.top--
	}
}
