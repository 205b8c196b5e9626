package interp

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// Sizes in words.
const (
	firstStack = 63
	// mappedStack is the size from which a stack lies outside Go's heap, so that
	// it takes only the pages in use, and can be given back at once.
	mappedStack = 16 << 10
	// frameSlack follows every frame: a scratch slot, and room for the return
	// addresses that a call pushes before the callee checks for its own.
	frameSlack = 4
	// deepStack is the number of frames that are cheaper to scan than to guard.
	deepStack = 256
	// mostUnguarded is how many frames may return before the next guard, at which the task looks out.
	mostUnguarded = 4 * deepStack
)

// A stack has values from its start upward, and return addresses from its end
// downward. A return address is that of the call, whose field a tells how far
// the callee's frame is from the caller's.
//
// To learn when a frame returns without any test in the hot loop, the stack
// replaces that frame's return address by that of an opGuard.
type stack struct {
	words  []value
	memory *quota.Mapping // the mapping that holds words, if any
	limit  int            // the most words that it may have
	// isNeverMapped keeps even many words in Go's heap.
	isNeverMapped bool

	ip    *instr
	fp    int // the innermost frame's first slot
	top   int // the end of the live values; valid outside the hot loop
	depth int // the number of return addresses, and so of frames

	// The frames under the one at cleanDepth, which starts at cleanTop, have not run
	// since the last collection. So they hold no young block.
	cleanDepth, cleanTop int
	awaitedDepth         int   // of the frame whose return a debugger waits for, or zero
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

// resize moves the stack to new memory. If the run ends meanwhile, the stack stays as it was.
func (s *stack) resize(meter *lookout.Meter, size int) {
	var spare stack // the new memory until the copy is whole, and then the old
	defer spare.unmap()
	var words []value
	// With no frame, the hot loop points just past the stack. Go's collector must not
	// find another object there, so a spare word follows.
	if size < mappedStack || s.isNeverMapped {
		quota.Take(size * wordSize)
		words = make([]value, size+1)[:size]
	} else {
		spare.memory = heap.MapScratch((size + 1) * wordSize)
		words = asWords(spare.memory.Bytes())[:size]
	}
	lookout.Copy(meter, words, s.words[:s.top])
	lookout.Copy(meter, words[size-s.depth:], s.words[len(s.words)-s.depth:])
	s.words = words
	s.memory, spare.memory = spare.memory, s.memory
}

func (s *stack) unmap() {
	if s.memory != nil {
		s.memory.Close()
		s.words, s.memory = nil, nil
	}
}

// empty drops the frames.
func (s *stack) empty() {
	// Go would build a literal elsewhere and copy it, which shows in the time of a short call.
	words, memory, limit, isNeverMapped := s.words, s.memory, s.limit, s.isNeverMapped
	*s = stack{}
	s.words, s.memory, s.limit, s.isNeverMapped = words, memory, limit, isNeverMapped
}

// shrink empties the stack, and gives back its memory if that is much.
func (s *stack) shrink() {
	if len(s.words) > 8*mappedStack {
		s.unmap()
	}
	s.empty()
}

// moveGuard moves the guard to the innermost frame whose return matters, to the collector,
// to the debugger or to the deadline.
func (s *stack) moveGuard(guard *instr) {
	if s.depth < s.cleanDepth {
		s.cleanDepth, s.cleanTop = s.depth, s.fp
		for stop := max(s.depth-deepStack, 0); s.cleanDepth > stop; s.cleanDepth-- {
			s.cleanTop -= int(s.caller(s.cleanDepth).a / wordSize)
		}
	}
	if s.guardDepth > 0 && s.guardDepth <= s.depth {
		*s.returnWord(s.guardDepth) = s.guarded
	}
	s.guardDepth = min(max(s.cleanDepth, s.awaitedDepth, s.depth-mostUnguarded), s.depth)
	if s.guardDepth > 0 {
		word := s.returnWord(s.guardDepth)
		s.guarded, *word = *word, guard.address()
	}
}

// scanYoung is the stack's part of a minor collection.
func (s *stack) scanYoung(c *heap.Collection, guard *instr) {
	c.VisitAll(s.words[s.cleanTop:s.top])
	if s.depth > deepStack {
		s.cleanDepth, s.cleanTop = s.depth, s.fp
		s.moveGuard(guard)
	}
}
