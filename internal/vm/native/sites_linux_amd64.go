package native

import "github.com/omlvm/omlvm/internal/vm/native/amd64"

// A siteTable finds sites by position, in an open hash table that is at most half full.
type siteTable struct {
	slots []*amd64.Site
	count int
}

func (t *siteTable) first(position int32) int {
	const goldenRatio = 0x9e3779b97f4a7c15
	return int(uint64(position) * goldenRatio >> 32 & uint64(len(t.slots)-1))
}

// find returns the site at a position, or nil.
func (t *siteTable) find(position int32) *amd64.Site {
	i := t.first(position)
	for t.slots[i] != nil && t.slots[i].At != position {
		i = (i + 1) & (len(t.slots) - 1)
	}
	return t.slots[i]
}

func (t *siteTable) addAll(sites []amd64.Site) {
	if t.count += len(sites); 2*t.count > len(t.slots) {
		old, size := t.slots, max(len(t.slots), 16)
		for size < 4*t.count {
			size *= 2
		}
		t.slots = make([]*amd64.Site, size)
		for _, site := range old {
			if site != nil {
				t.add(site)
			}
		}
	}
	for i := range sites {
		t.add(&sites[i])
	}
}

func (t *siteTable) add(site *amd64.Site) {
	i := t.first(site.At)
	for t.slots[i] != nil {
		i = (i + 1) & (len(t.slots) - 1)
	}
	t.slots[i] = site
}
