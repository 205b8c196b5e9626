package quota

// This file rations the collections of Go's heap that machines ask for on their programs' behalf.
// A collection costs in proportion to the host's data, which no limit of a machine bounds. So
// all who wait share the next one, and a pause follows each.

import (
	"runtime"
	"sync"
	"time"
)

// pausePerCollection is how many times its own length the pause after a collection lasts.
const pausePerCollection = 9

// A collector runs Go's collector for at most a tenth of the time.
type collector struct {
	lock sync.Mutex
	next chan struct{} // closed when the next collection has ended; nil unless one is wanted

	running   sync.Mutex // held through a pause and the collection after it
	notBefore time.Time  // the end of the pause
}

// AwaitCollection waits for a whole collection of Go's heap. It gives up when done is closed,
// and then returns false.
func AwaitCollection(done <-chan struct{}) bool {
	select {
	case <-process.collector.request(runtime.GC):
		return true
	case <-done:
		return false
	}
}

// request returns a channel that is closed after a call of collect that is yet to start.
func (c *collector) request(collect func()) <-chan struct{} {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.next == nil {
		c.next = make(chan struct{})
		go c.serve(collect)
	}
	return c.next
}

func (c *collector) serve(collect func()) {
	c.running.Lock()
	defer c.running.Unlock()
	time.Sleep(time.Until(c.notBefore))

	// Whoever asks from now on may have dropped something too late for this collection.
	c.lock.Lock()
	ended := c.next
	c.next = nil
	c.lock.Unlock()

	start := time.Now()
	collect()
	c.notBefore = time.Now().Add(pausePerCollection * time.Since(start))
	close(ended)
}
