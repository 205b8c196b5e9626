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

// growthOfBuild returns by how much, in percent, a build that holds some bytes may grow.
func growthOfBuild(live uint64) int {
	if live < largeBuild {
		return goHeapGrowth
	}
	return max(buildGrowth, int(100*buildHeap/live)-100)
}

// paceBuild suits the collector to a build, until the first collection after end is called.
func paceBuild() (end func()) {
	isEnded := &atomic.Bool{}
	afterCollection(func() { pace(isEnded) })
	return func() { isEnded.Store(true) }
}

func afterCollection(do func()) {
	garbage := new(*int) // the next collection frees it
	runtime.AddCleanup(garbage, func(do func()) { do() }, do)
}

func pace(isEnded *atomic.Bool) {
	if isEnded.Load() {
		setHeapGrowth(goHeapGrowth)
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	setHeapGrowth(growthOfBuild(live[0].Value.Uint64()))
	afterCollection(func() { pace(isEnded) })
}
