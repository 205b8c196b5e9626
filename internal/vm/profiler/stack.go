package profiler

import (
	"encoding/binary"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// maxFrames is how many of the innermost frames a sample keeps.
const maxFrames = 128

// cutFrames names the frame that stands for all those beyond maxFrames.
const cutFrames = "[deeper frames]"

// threadStart is the first function of each thread but the main one. The frames under it are those
// of the thread that runs the scheduler, which has not called it.
const threadStart = "Omlvm_scheduler.live"

// threadFrame stands for that function.
const threadFrame = "[thread]"

// A stack is a call stack, innermost first. Equal stacks are one stack.
type stack struct {
	frames []machine.Frame
	cut    bool
}

type stackTable struct {
	byKey  map[string]*stack
	key    []byte
	frames []machine.Frame
}

// current returns the machine's stack.
func (t *stackTable) current(m *machine.Machine) *stack {
	t.key, t.frames = t.key[:0], t.frames[:0]
	m.Engine.Walk(t.add)
	s := t.byKey[string(t.key)]
	if s == nil {
		if t.byKey == nil {
			t.byKey = map[string]*stack{}
		}
		s = &stack{slices.Clone(t.frames[:min(len(t.frames), maxFrames)]), len(t.frames) > maxFrames}
		t.byKey[string(t.key)] = s
	}
	return s
}

func (t *stackTable) add(frame machine.Frame) bool {
	t.frames = append(t.frames, frame)
	t.key = binary.AppendUvarint(binary.AppendUvarint(t.key, uint64(frame.Instance.Number)), uint64(frame.PC))
	return len(t.frames) <= maxFrames && frame.Instance.Function.Name != threadStart
}

// A tally keeps a total for each key, in the order in which the keys came, so that
// equal runs give equal profiles.
type tally[K comparable, V any] struct {
	totals map[K]*V
	keys   []K
}

func (t *tally[K, V]) at(key K) *V {
	total := t.totals[key]
	if total == nil {
		if t.totals == nil {
			t.totals = map[K]*V{}
		}
		total = new(V)
		t.totals[key] = total
		t.keys = append(t.keys, key)
	}
	return total
}
