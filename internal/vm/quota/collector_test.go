package quota

import (
	"testing"
	"testing/synctest"
	"time"
)

// The clock of synctest is a fake one, so this takes no time and always gives the same count.
func TestCollectionsAreSharedAndTakeATenthOfTheTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var c collector
		collections := 0
		collect := func() {
			collections++
			time.Sleep(time.Second)
		}
		start := time.Now()
		<-c.request(collect)
		for range 3 {
			first, second := c.request(collect), c.request(collect)
			<-first
			<-second
		}
		if elapsed := time.Since(start); collections != 4 || elapsed != 31*time.Second {
			t.Errorf("got %d collections in %v, want 4 in 31s", collections, elapsed)
		}
	})
}

func TestAWaitForACollectionCanBeGivenUp(t *testing.T) {
	process.collector.running.Lock()
	defer process.collector.running.Unlock()
	done := make(chan struct{})
	close(done)
	if AwaitCollection(done) {
		t.Error("a collection is said to have run")
	}
}
