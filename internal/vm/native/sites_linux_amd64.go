package native

// This file finds the site of a return address, which every exit and every frame of a
// collection needs.

import (
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
)

// A siteTable finds sites by position, in a hash table with linear probing. Its size is a
// power of two, and it is at most half full.
type siteTable struct {
	slots []*amd64.Site
	count int
}

// siteWork is that of adding a site, which is likely to miss the cache.
const siteWork = 64

// firstSlot hashes a position, by multiplication.
func (t *siteTable) firstSlot(position int32) int {
	const goldenRatio = 0x9e3779b97f4a7c15
	return int(uint64(position) * goldenRatio >> 32 & uint64(len(t.slots)-1))
}

// find returns the site at a position, or nil.
func (t *siteTable) find(position int32) *amd64.Site {
	i := t.firstSlot(position)
	for t.slots[i] != nil && t.slots[i].At != position {
		i = (i + 1) & (len(t.slots) - 1)
	}
	return t.slots[i]
}

func (t *siteTable) addAll(meter *lookout.Meter, sites []amd64.Site) {
	t.count += len(sites)
	if 2*t.count > len(t.slots) {
		t.grow(meter)
	}
	for i := range sites {
		meter.Work(siteWork)
		t.add(&sites[i])
	}
}

// grow makes the table at most a quarter full.
func (t *siteTable) grow(meter *lookout.Meter) {
	size := max(len(t.slots), 16)
	for size < 4*t.count {
		size *= 2
	}
	grown := siteTable{slots: make([]*amd64.Site, size)}
	for _, site := range t.slots {
		if site != nil {
			meter.Work(siteWork)
			grown.add(site)
		}
	}
	t.slots = grown.slots
}

func (t *siteTable) add(site *amd64.Site) {
	i := t.firstSlot(site.At)
	for t.slots[i] != nil {
		i = (i + 1) & (len(t.slots) - 1)
	}
	t.slots[i] = site
}
