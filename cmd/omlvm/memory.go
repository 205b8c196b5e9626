package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

// This file tells Go's collector how much memory to use, unless GOGC does.

const (
	// goHeapGrowth, in percent, lets a script be compiled before Go's first collection.
	goHeapGrowth = 200
	// goSmallestHeap is what Go applies the percentage to, to time its first collection.
	goSmallestHeap = 4 << 20

	// A build is large once it holds largeBuild bytes. It keeps most of what it has, so collecting
	// early gains little, and letting the heap triple wastes much. So its heap may grow
	// to buildHeap bytes, and beyond that by buildGrowth percent between collections.
	largeBuild  = 4 << 20
	buildHeap   = 128 << 20
	buildGrowth = 50
	// While a build keeps half of what it allocates, as it does within one huge file, the room
	// that it is given fills with what it needs. So it may grow by more, and is marked less often.
	keepingGrowth = 150
)

func setHeapGrowth(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}

// expectProgram puts off the first collection by what a file of bytecode may turn into. A
// run keeps all that it reads of its program, so collecting that would free nothing.
func expectProgram(fileSize int64) {
	const bytesPerFileByte = 4
	growth := int(100 * bytesPerFileByte * fileSize / goSmallestHeap)
	if growth < goHeapGrowth/4 {
		return // the change would cost more than it saves
	}
	setHeapGrowth(goHeapGrowth + growth)
	afterCollection(func() { setHeapGrowth(goHeapGrowth) })
}

// A heapState is what a collection leaves, in bytes.
type heapState struct {
	live      uint64
	allocated uint64 // since the process started
}

func readHeapState() heapState {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(samples)
	return heapState{live: samples[0].Value.Uint64(), allocated: samples[1].Value.Uint64()}
}

// growthOfBuild returns by how much, in percent, a build may grow after two collections in a row.
func growthOfBuild(before, now heapState) int {
	if now.live < largeBuild {
		return goHeapGrowth
	}
	growth := buildGrowth
	keepsHalf := now.live >= before.live+(now.allocated-before.allocated)/2
	if keepsHalf {
		growth = keepingGrowth
	}
	return max(growth, int(100*buildHeap/now.live)-100)
}

// paceBuild suits the collector to a build, until the first collection after end is called.
func paceBuild() (end func()) {
	isEnded := &atomic.Bool{}
	afterCollection(func() { pace(isEnded, heapState{}) })
	return func() { isEnded.Store(true) }
}

func pace(isEnded *atomic.Bool, before heapState) {
	if isEnded.Load() {
		setHeapGrowth(goHeapGrowth)
		return
	}
	now := readHeapState()
	setHeapGrowth(growthOfBuild(before, now))
	afterCollection(func() { pace(isEnded, now) })
}

func afterCollection(do func()) {
	garbage := new(*int) // the next collection frees it
	runtime.AddCleanup(garbage, func(do func()) { do() }, do)
}
