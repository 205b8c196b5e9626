package interp

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// Sizes in words.
const (
	firstStack = 511
	// mappedStack is the size from which a stack lies outside Go's heap, so that
	// it takes only the pages in use, and can be given back at once.
	mappedStack = 16 << 10
	// frameSlack follows every frame: a scratch slot, and room for the return
	// addresses that a call pushes before the callee checks for its own.
	frameSlack = 4
	// deepStack is the number of frames that are cheaper to scan than to guard.
	deepStack = 256
)

// A stack has values from its start upward, and return addresses from its end
// downward. A return address is that of the call, whose field a tells how far
// the callee's frame is from the caller's.
//
// To learn when a frame returns without any test in the hot loop, the stack
// replaces that frame's return address by that of an opGuard.
type stack struct {
	words  []value
	memory []byte // the mapping that holds words, if any
	limit  int    // the most words that it may have

	ip    *instr
	fp    int // the innermost frame's first slot
	top   int // the end of the live values; valid outside the hot loop
	depth int // the number of return addresses, and so of frames

	// The frames under the one at cleanDepth, which starts at cleanTop, have not run
	// since the last collection. So they hold no young block.
	cleanDepth, cleanTop int
	guardDepth           int   // of the guarded frame, or zero
	guarded              value // its true return address
}

// returnWord holds the return address of the frame at a depth, counted from 1.
func (s *stack) returnWord(depth int) *value { return &s.words[len(s.words)-depth] }

// caller returns the call that made the frame at a depth.
func (s *stack) caller(depth int) *instr {
	if depth == s.guardDepth {
		return instrAt(&s.guarded)
	}
	return instrAt(s.returnWord(depth))
}

// push suspends the current frame at a call.
func (s *stack) push(call *instr) {
	s.depth++
	*s.returnWord(s.depth) = call.address()
	s.fp += int(call.a / wordSize)
}

// pop gives up the current frame, and leaves ip at the call that made it. After a
// run of pops, the task must settle.
func (s *stack) pop() {
	s.ip = s.caller(s.depth)
	s.fp -= int(s.ip.a / wordSize)
	s.depth--
}

// slot returns the word at an offset in the current frame.
func (s *stack) slot(offset int32) *value { return &s.words[s.fp+int(offset/wordSize)] }

// reserve makes room for a number of values, unless that passes the limit.
func (s *stack) reserve(values int) bool {
	need := values + s.depth
	if need <= len(s.words) {
		return true
	}
	if need > s.limit {
		return false
	}
	s.resize(min(max(need, 4*len(s.words), firstStack), s.limit))
	return true
}

func (s *stack) resize(size int) {
	var memory []byte
	var words []value
	// With no frame, the hot loop points just past the stack. Go's collector must not
	// find another object there, so a spare word follows.
	if size < mappedStack {
		words = make([]value, size+1)[:size]
	} else {
		memory = heap.MapScratch((size + 1) * wordSize)
		words = asWords(memory)[:size]
	}
	copy(words, s.words[:s.top])
	copy(words[size-s.depth:], s.words[len(s.words)-s.depth:])
	s.unmap()
	s.words, s.memory = words, memory
}

func (s *stack) unmap() {
	if s.memory != nil {
		heap.UnmapScratch(s.memory)
		s.words, s.memory = nil, nil
	}
}

// shrink empties the stack, and gives back its memory if that is much.
func (s *stack) shrink() {
	if len(s.words) > 8*mappedStack {
		s.unmap()
	}
	*s = stack{words: s.words, memory: s.memory, limit: s.limit}
}

// settle moves the guard to the innermost frame whose return matters, either to
// the collector or to the debugger.
func (t *Task) settle() {
	if t.depth < t.cleanDepth {
		t.cleanDepth, t.cleanTop = t.depth, t.fp
		for stop := max(t.depth-deepStack, 0); t.cleanDepth > stop; t.cleanDepth-- {
			t.cleanTop -= int(t.caller(t.cleanDepth).a / wordSize)
		}
	}
	if t.guardDepth > 0 && t.guardDepth <= t.depth {
		*t.returnWord(t.guardDepth) = t.guarded
	}
	t.guardDepth = min(max(t.cleanDepth, t.until.Depth), t.depth)
	if t.guardDepth > 0 {
		word := t.returnWord(t.guardDepth)
		t.guarded, *word = *word, t.e.guard[0].address()
	}
}

func (t *Task) scan(c *heap.Collection) {
	if !c.Minor {
		c.VisitAll(t.words[:t.top])
		return
	}
	c.VisitAll(t.words[t.cleanTop:t.top])
	if t.depth > deepStack {
		t.cleanDepth, t.cleanTop = t.depth, t.fp
		t.settle()
	}
}

// A Frame is an activation, with its slots in place. They are valid until the
// task runs again.
type Frame struct {
	machine.Frame
	Depth int // from 1, at the outermost
	Slots []heap.Value
}

// Frames yields the task's frames, innermost first.
func (t *Task) Frames(yield func(Frame) bool) {
	ip, fp, top := t.ip, t.fp, t.top
	for depth := t.depth; depth > 0; depth-- {
		if ip.state != glueState && !yield(Frame{t.e.states.at(ip.state).Frame, depth, t.words[fp:max(fp, top)]}) {
			return
		}
		ip = t.caller(depth)
		fp, top = fp-int(ip.a/wordSize), fp
	}
}

// Surplus returns the number of arguments that wait at a depth for the result of a function
// that was given too many. It is 0 if a function runs at that depth.
func (t *Task) Surplus(depth int) int {
	if depth < 1 || depth >= t.depth {
		return 0
	}
	if glue := t.caller(depth + 1); glue.state == glueState {
		return int(glue.a / wordSize)
	}
	return 0
}
