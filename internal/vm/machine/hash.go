package machine

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
)

// maxHashed is the most values that one hash looks at.
const maxHashed = 256

// Hash is Hashtbl.seeded_hash_param, and gives OCaml's results for all but
// closures. It goes breadth first through at most total values, and stops after
// meaningful leaves. It never collects.
func (m *Machine) Hash(meaningful, total int, seed uint32, v heap.Value) heap.Value {
	h := murmur(seed)
	switch {
	case meaningful <= 0:
	case v.IsInt():
		h = h.integer(int64(v))
	case m.Tag(v) == code.TagString:
		h = m.hashString(h, v)
	default:
		h = m.hashGraph(h, meaningful, total, v)
	}
	return heap.Int(int64(h.finish() & (1<<30 - 1)))
}

func (m *Machine) hashGraph(h murmur, meaningful, total int, v heap.Value) murmur {
	if total < 0 || total > maxHashed {
		total = maxHashed
	}
	var short [16]heap.Value
	queue := append(short[:0], v)
	for next := 0; next < len(queue) && meaningful > 0; next++ {
		v := m.throughForwards(queue[next])
		if v.IsInt() {
			h, meaningful = h.integer(int64(v)), meaningful-1
			continue
		}
		switch tag := m.Tag(v); {
		case tag <= code.TagLazy:
			fields := m.Fields(v)
			h = h.word(uint32(len(fields))<<10 | uint32(tag))
			queue = append(queue, fields[:max(0, min(len(fields), total-len(queue)))]...)
		case tag == code.TagFloats:
			for i := 0; i < len(m.Fields(v)) && meaningful > 0; i++ {
				m.Work(1)
				h, meaningful = h.float(m.FloatField(v, i)), meaningful-1
			}
		case tag != code.TagForward && tag != code.TagAbstract && !tag.IsOwner():
			h, meaningful = m.hashLeaf(h, v), meaningful-1
		}
	}
	return h
}

// throughForwards returns the value of a forced lazy value. It gives up on a cycle.
func (m *Machine) throughForwards(v heap.Value) heap.Value {
	const longest = 1000
	for i := 0; i < longest && m.Is(v, code.TagForward); i++ {
		m.Work(1)
		v = m.Field(v, 0)
	}
	return v
}

func (m *Machine) hashLeaf(h murmur, v heap.Value) murmur {
	switch m.Tag(v) {
	case code.TagString:
		return m.hashString(h, v)
	case code.TagFloat:
		return h.float(m.Float(v))
	case code.TagObject, code.TagExtension:
		return h.integer(m.Field(v, 1).Int())
	case code.TagClosure:
		// Instance numbers depend on the engine, so the function's index stands in.
		return h.integer(int64(m.InstanceOf(v).Index))
	case code.TagBigarray:
		return h.word(m.hashBigarray(v))
	case code.TagInt64:
		return h.word(uint32(m.Wide(v)) ^ uint32(m.Wide(v)>>32))
	default:
		return h.integer(m.Wide(v))
	}
}

func (m *Machine) hashString(h murmur, v heap.Value) murmur {
	text := m.Bytes(v)
	if len(text) >= bytesPerStep {
		m.Charge(len(text) / bytesPerStep)
	}
	for _, piece := range lookout.Pieces(&m.Meter, text) {
		h = h.bytes(piece)
	}
	return h ^ murmur(len(text))
}

// A murmur is the state of Appleby's 32-bit MurmurHash3.
type murmur uint32

func (h murmur) word(w uint32) murmur {
	w = bits.RotateLeft32(w*0xcc9e2d51, 15) * 0x1b873593
	return murmur(bits.RotateLeft32(uint32(h)^w, 13)*5 + 0xe6546b64)
}

// bytes mixes four bytes at a time, the last few with zeros after them.
func (h murmur) bytes(rest []byte) murmur {
	for ; len(rest) >= 4; rest = rest[4:] {
		h = h.word(binary.LittleEndian.Uint32(rest))
	}
	if len(rest) > 0 {
		var tail uint32
		for i, b := range rest {
			tail |= uint32(b) << (8 * i)
		}
		h = h.word(tail)
	}
	return h
}

// integer folds n so that one which fits in 32 bits is mixed as itself.
func (h murmur) integer(n int64) murmur { return h.word(uint32(n ^ n>>32 ^ n>>63)) }

// float mixes x, with all NaNs alike and both zeros alike.
func (h murmur) float(x float64) murmur {
	pattern := math.Float64bits(x)
	switch {
	case math.IsNaN(x):
		pattern = 0x7ff0_0000_0000_0001
	case x == 0:
		pattern = 0
	}
	return h.word(uint32(pattern)).word(uint32(pattern >> 32))
}

func (h murmur) finish() uint32 {
	h = (h ^ h>>16) * 0x85ebca6b
	h = (h ^ h>>13) * 0xc2b2ae35
	return uint32(h ^ h>>16)
}
