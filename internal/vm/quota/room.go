package quota

// This file finds out whether the system has room for a request, and for Go after it.
//
// No system says how much a process may still take: that depends on limits of data and of
// addresses, and on the policy for overcommitting. So the question is put by mapping the memory,
// untouched, and unmapping it at once. What is mapped is the request, and beside it all that Go's
// heap may yet need: it grows by GOGC per cent before it is collected.

import (
	"math"
	"runtime"
	"runtime/metrics"
	"time"
)

// Sizes in bytes.
const (
	// goMargin is kept for what Go's runtime needs besides, and for the grants that are not checked.
	goMargin = 32 << 20
	// mostRequest is more than any system grants, and leaves room to add to it.
	mostRequest = math.MaxInt >> 3
	// leastSweep is the growth of mapped memory that makes dropped machines worth looking for.
	leastSweep = 256 << 20
)

// A goHeap describes Go's heap, in bytes.
type goHeap struct {
	objects int64 // live or not
	mapped  int64
	// peak is how large it may grow, if all those objects are live.
	peak int64
}

func measureGoHeap() goHeap {
	figures := readMetrics(
		"/memory/classes/heap/objects:bytes", "/memory/classes/heap/free:bytes", "/memory/classes/heap/released:bytes",
		"/gc/gogc:percent", "/gc/gomemlimit:bytes")
	objects, idle := figures[0], figures[1]+figures[2]
	percent, limit := max(figures[3], 0), figures[4] // GOGC=off reads as -1
	return goHeap{objects: objects, mapped: objects + idle, peak: min(objects+objects/100*percent, limit)}
}

func readMetrics(names ...string) []int64 {
	samples := make([]metrics.Sample, len(names))
	for i, name := range names {
		samples[i].Name = name
	}
	metrics.Read(samples)
	figures := make([]int64, len(names))
	for i, sample := range samples {
		figures[i] = int64(sample.Value.Uint64())
	}
	return figures
}

func hasRoom(bytes int64) bool {
	heap := measureGoHeap()
	forGo := goMargin + max(heap.peak-heap.mapped, 0)
	return bytes <= mostRequest && canMap(int(bytes), int(min(forGo, mostRequest)))
}

// A refusal is remembered for a while, since a collection of Go's heap takes long, and callers
// who are refused tend to ask again.
type refusal struct {
	until   time.Time
	objects int64 // of Go's heap
}

// stands reports whether another collection is unlikely to help, or would come too soon.
func (r refusal) stands() bool {
	return time.Now().Before(r.until) && measureGoHeap().objects < r.objects+r.objects/16
}

// hasRoomOnceSwept is hasRoom without Go's garbage, and without the machines that were dropped.
func hasRoomOnceSwept(bytes int64) bool {
	const pausePerSweep = 4
	process.lock.Lock()
	defer process.lock.Unlock()
	if process.refusal.stands() {
		return hasRoom(bytes)
	}
	start := time.Now()
	sweep()
	if hasRoom(bytes) {
		return true
	}
	process.refusal = refusal{time.Now().Add(pausePerSweep * time.Since(start)), measureGoHeap().objects}
	return false
}

// Tidy comes before a machine is made, and frees those that were dropped if they may hold much.
// Go's collector does not see mapped memory, so it would not hurry by itself.
func Tidy() {
	isDue := process.mapped.Load() > 2*process.mappedAtSweep.Load()+leastSweep
	if isDue && process.lock.TryLock() {
		defer process.lock.Unlock()
		sweep()
	}
}

// sweep runs Go's collector, and waits briefly for the cleanups that it queues.
func sweep() {
	const patience = 100 // milliseconds: the host's own cleanups may block
	runtime.GC()
	for range patience {
		cleanups := readMetrics("/gc/cleanups/queued:cleanups", "/gc/cleanups/executed:cleanups")
		if cleanups[1] >= cleanups[0] {
			break
		}
		time.Sleep(time.Millisecond)
	}
	process.mappedAtSweep.Store(process.mapped.Load())
}
