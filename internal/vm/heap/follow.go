package heap

import "github.com/omlvm/omlvm/internal/code"

// A Follower is told how collections move blocks, and keeps none of them alive. It
// is how a debugger recognises a block that has no identity.
type Follower interface {
	// Collecting is called before a collection has changed anything.
	Collecting()
	// Promoted is called for each young block that has survived.
	Promoted(from, to Value)
	// Compacted is called when old blocks are about to move, or to die.
	Compacted(move func(Value) (to Value, alive bool))
}

// SetFollower replaces the heap's follower, which may be nil, and returns the last.
func (h *Heap) SetFollower(f Follower) Follower {
	h.follower, f = f, h.follower
	return f
}

// Epoch returns the number of collections so far. Within one, no block moves.
func (h *Heap) Epoch() int64 { return h.stats.MinorCollections }

// EachBlock visits the blocks that are not constants, dead ones included.
func (h *Heap) EachBlock(visit func(Value, Header)) {
	h.eachBlock(h.static, h.old, visit)
	h.eachBlock(h.Young, h.Alloc, visit)
}

// reportPromoted goes through a nursery whose survivors have just been copied.
func (h *Heap) reportPromoted() {
	for v := h.Young; v < h.Alloc; {
		header := *h.word(v)
		if code.Tag(header) == tagMoved {
			to := header >> LengthShift & h.Mask
			header = *h.word(to)
			h.follower.Promoted(v, to)
		}
		v += blockBytes(header)
	}
}
