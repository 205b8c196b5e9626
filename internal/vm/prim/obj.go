package prim

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

var objPrimitives = []entry{
	{"value_hash", 4, valueHash},
	{"obj_tag", 1, objTag},
	{"obj_set_tag", 2, objSetTag},
	{"obj_new_block", 2, objNewBlock},
	{"obj_raw_field", 2, objRawField},
	{"obj_set_raw_field", 3, objSetRawField},
	{"obj_dup", 1, objDup},
	{"obj_constructor", 1, objConstructor},
	{"obj_reachable_words", 1, objReachableWords},
}

// intTag is what Obj.tag says of an integer.
const intTag = 1000

func valueHash(m *machine.Machine, a machine.Args) heap.Value {
	return m.Hash(intAt(a, 0), intAt(a, 1), uint32(intAt(a, 2)), a.At(3))
}

// objTag gives OCaml's numbers, which have no tags of their own for extension constructors or for
// each kind of boxed integer.
func objTag(m *machine.Machine, a machine.Args) heap.Value {
	switch v := a.At(0); {
	case v.IsInt():
		return integer(intTag)
	case m.Tag(v) == code.TagExtension:
		return integer(int(code.TagObject))
	default:
		return integer(int(min(m.Tag(v), code.TagInt64)))
	}
}

// isPlainTag reports whether a tag is that of a block whose fields mean nothing to the machine.
func isPlainTag(tag int) bool {
	return tag >= 0 && tag <= int(code.TagLazy) || tag == int(code.TagForward)
}

func objSetTag(m *machine.Machine, a machine.Args) heap.Value {
	v, tag := a.At(0), intAt(a, 1)
	if v.IsInt() || v == heap.EmptyArray || !isPlainTag(int(m.Tag(v))) || !isPlainTag(tag) {
		return invalidArgument(m, "Obj.set_tag")
	}
	m.SetTag(v, code.Tag(tag))
	return heap.Unit
}

func objNewBlock(m *machine.Machine, a machine.Args) heap.Value {
	tag, n := intAt(a, 0), intAt(a, 1)
	raw := tag == int(code.TagFloats) || tag == int(code.TagAbstract)
	if !raw && !isPlainTag(tag) {
		return invalidArgument(m, "Obj.new_block")
	}
	if refuseLength(m, n, "Obj.new_block") {
		return heap.Raised
	}
	block := allocateArray(m, n, raw)
	if n > 0 {
		m.SetTag(block, code.Tag(tag))
	}
	return block
}

// rawWord returns the word of a block that the first two arguments name, in place.
func rawWord(m *machine.Machine, a machine.Args) *heap.Value {
	words := m.Fields(a.At(0))
	m.CheckRange(len(words), intAt(a, 1), 1)
	return &words[intAt(a, 1)]
}

func objRawField(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewWide(code.TagNativeint, int64(*rawWord(m, a)))
}

func objSetRawField(m *machine.Machine, a machine.Args) heap.Value {
	*rawWord(m, a) = heap.Value(m.Wide(a.At(2)))
	return heap.Unit
}

func objDup(m *machine.Machine, a machine.Args) heap.Value {
	return m.Runtime(code.Instr{Op: code.Duplicate}, a)
}

// objConstructor returns the extension constructor that a value is made with.
func objConstructor(m *machine.Machine, a machine.Args) heap.Value {
	v := a.At(0)
	if m.Is(v, 0) && m.Length(v) > 0 {
		v = m.Field(v, 0)
	}
	if !m.Is(v, code.TagExtension) {
		return invalidArgument(m, "Obj.extension_constructor")
	}
	return v
}

// objReachableWords counts the words of the blocks that a value leads to, headers included.
func objReachableWords(m *machine.Machine, a machine.Args) heap.Value {
	const bitsPerWord = 64
	seen := quota.Make[uint64](int(m.Mask/heap.WordSize/bitsPerWord + 1))
	chargeWords(m, len(seen))
	words, pending := 0, []heap.Value{a.At(0)}
	for len(pending) > 0 {
		m.Work(1)
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if v.IsInt() {
			continue
		}
		index := v & m.Mask / heap.WordSize
		if word, bit := &seen[index/bitsPerWord], uint64(1)<<(index%bitsPerWord); *word&bit == 0 {
			*word |= bit
			fields := m.Fields(v)
			words += 1 + len(fields)
			m.Charge(1 + len(fields))
			if words > len(seen)*bitsPerWord {
				m.Fault("blocks overlap")
			}
			if heap.HoldsValues(m.Tag(v)) {
				pending = lookout.Append(&m.Meter, pending, fields)
			}
		}
	}
	return integer(words)
}
