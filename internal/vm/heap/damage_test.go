package heap

import (
	"errors"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
)

func TestBlocksEndWithinTheRegion(t *testing.T) {
	h, _ := open(t, Config{})
	last := h.end() - 3*WordSize // has room for two fields
	for _, c := range []struct {
		tag    code.Tag
		length int
		want   error
	}{
		{0, 2, nil}, {0, 3, ErrCorrupt}, {0, MaxLength, ErrCorrupt},
		{code.TagString, 2 * WordSize, nil}, {code.TagString, 2*WordSize + 1, ErrCorrupt}, {code.TagString, MaxLength, ErrCorrupt},
	} {
		h.InitField(last, -1, MakeHeader(c.tag, c.length))
		if err := failure(func() { h.Fields(last) }); !errors.Is(err, c.want) {
			t.Errorf("the fields of %+v: %v", c, err)
		}
		if err := failure(func() { h.Bytes(last) }); c.tag == code.TagString && !errors.Is(err, c.want) {
			t.Errorf("the bytes of %+v: %v", c, err)
		}
	}
}

func TestRangesEndWithinTheirBlock(t *testing.T) {
	h, _ := open(t, Config{})
	pair := h.NewBlock(0, 2)
	for span, want := range map[[2]int]error{{0, 2}: nil, {2, 0}: nil, {-1, 1}: ErrCorrupt, {1, -1}: ErrCorrupt, {1, 2}: ErrCorrupt, {3, 0}: ErrCorrupt} {
		if err := failure(func() { h.FillFields(pair, span[0], span[1], Unit) }); !errors.Is(err, want) {
			t.Errorf("%d fields from %d: %v", span[1], span[0], err)
		}
	}
}

// oldWords makes an old block of raw words, and returns the offset of the first. No root holds it.
func oldWords(h *Heap, words ...Value) Value {
	v := h.newOld(MakeHeader(code.TagFloats, len(words)))
	copy(h.Fields(v), words)
	return v + WordSize
}

// Each forgery gets past every check of the collector but one, and returns its roots.
func TestForgedValuesAreDamageNotCrashes(t *testing.T) {
	endless := MakeHeader(0, MaxLength)
	forgeries := map[string]func(h *Heap) []Value{
		"an offset beyond the old blocks": func(h *Heap) []Value { return []Value{h.old + 4096} },
		"a misaligned offset":             func(h *Heap) []Value { return []Value{oldWords(h, 0, 0) + 2} },
		"an endless old block":            func(h *Heap) []Value { return []Value{oldWords(h, endless)} },
		"an endless young block": func(h *Heap) []Value {
			return []Value{h.NewWide(code.TagInt64, int64(endless)) + WordSize}
		},
		"a young block that passes the last": func(h *Heap) []Value {
			return []Value{h.NewWide(code.TagInt64, int64(MakeHeader(code.TagFloats, 1))) + WordSize}
		},
		"young blocks that overlap, and whose copies would not fit": func(h *Heap) (roots []Value) {
			const n = 1000
			v := h.NewFloats(n)
			for i := range n - 1 {
				h.InitField(v, i, MakeHeader(code.TagFloats, n-1-i))
				roots = append(roots, v+Value(i+1)*WordSize)
			}
			return roots
		},
		"a store beyond the old blocks": func(h *Heap) []Value {
			h.SetField(h.old+4096, 0, h.NewFloat(0))
			return nil
		},
		"an endless block among those scanned for a wrapped remembered set": func(h *Heap) []Value {
			h.InitField(oldWords(h, 0), -2, MakeHeader(code.TagFloats, MaxLength))
			h.RememberedCount = h.RememberedMask + 2
			return nil
		},
		"an endless constant": func(h *Heap) []Value {
			h.InitField(EmptyArray, -1, MakeHeader(code.TagFloats, MaxLength))
			return nil
		},
		"old blocks that overlap, so that an endless one seems to follow the first": func(h *Heap) []Value {
			first := oldWords(h, MakeHeader(code.TagFloats, 1), MakeHeader(code.TagFloats, 1), MakeHeader(code.TagFloats, MaxLength))
			return []Value{first + WordSize, first}
		},
	}
	for name, forge := range forgeries {
		h, client := open(t, Config{})
		client.roots = forge(h)
		if err := failure(h.CollectMajor); !errors.Is(err, ErrCorrupt) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// Marking never sees the last word as a field, but sliding does, since the blocks overlap.
func TestSlidingLeavesAWildFieldAlone(t *testing.T) {
	const wild = 1 << 40
	h, client := open(t, Config{})
	first := oldWords(h, MakeHeader(code.TagFloats, 1), MakeHeader(code.TagFloats, 2), MakeHeader(0, 1), wild)
	client.roots = []Value{first + WordSize, first}
	if err := failure(h.CollectMajor); err != nil || h.Field(client.roots[0], 1) != wild {
		t.Errorf("the word is %#x: %v", h.Field(client.roots[0], 1), err)
	}
}

// A program can overwrite any word of its heap, with any bits.
func TestRandomDamageIsFoundOrHarmless(t *testing.T) {
	found := 0
	for seed := range uint64(300) {
		m := newMutator(t, seed, 0)
		for range 200 {
			m.step()
		}
		anyOffset := func() Value {
			if m.Alloc > m.Young && m.random.IntN(2) == 0 {
				return m.Young + Value(m.random.Uint64N(uint64(m.Alloc-m.Young)))&^1
			}
			return Value(m.random.Uint64N(uint64(m.old))) &^ 1
		}
		for range 1 + m.random.IntN(20) {
			words := []Value{anyOffset(), Value(m.random.Uint64()), MakeHeader(0, m.random.IntN(100)), MakeHeader(tagMoved, int(anyOffset()))}
			m.SetField(anyOffset(), 0, words[m.random.IntN(len(words))])
		}
		m.Hold(anyOffset() &^ (WordSize - 1))
		// A machine can be called again after a failure.
		for range 2 {
			if err := failure(m.CollectMajor); errors.Is(err, ErrCorrupt) {
				found++
			} else if err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
		m.Close()
	}
	if found == 0 {
		t.Error("no damage was noticed")
	}
}

type promotionLog struct {
	Follower
	promoted map[Value]Value
}

func (promotionLog) Collecting()               {}
func (l promotionLog) Promoted(from, to Value) { l.promoted[from] = to }

func TestAForgedMoveLeadsAFollowerNoFurther(t *testing.T) {
	h, _ := open(t, Config{})
	log := promotionLog{promoted: map[Value]Value{}}
	h.SetFollower(log)
	v := h.NewFloat(0)
	original := oldWords(h, 0) - WordSize
	h.InitField(v, -1, MakeHeader(tagMoved, int(original+1<<44)))
	h.CollectMinor()
	if log.promoted[v] != original {
		t.Errorf("the block is said to be at %#x", log.promoted[v])
	}
}
