package main

import "testing"

func TestABuildGrowsMoreWhileItKeepsWhatItAllocates(t *testing.T) {
	const mb = 1 << 20
	before := heapState{live: 200 * mb, allocated: 1000 * mb}
	for _, c := range []struct {
		name string
		now  heapState
		want int
	}{
		{"it keeps most", heapState{live: 270 * mb, allocated: 1100 * mb}, keepingGrowth},
		{"it keeps little", heapState{live: 210 * mb, allocated: 1100 * mb}, buildGrowth},
		{"it shrinks", heapState{live: 150 * mb, allocated: 1100 * mb}, buildGrowth},
		{"it is far below buildHeap", heapState{live: buildHeap / 8, allocated: 1100 * mb}, 700},
		{"it is small", heapState{live: largeBuild / 2, allocated: 1100 * mb}, goHeapGrowth},
	} {
		if got := growthOfBuild(before, c.now); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}
