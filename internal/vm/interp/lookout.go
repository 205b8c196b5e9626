package interp

// This file keeps the interpreter from working long with no look at its deadline.
//
// A routine gets an opLookout wherever some path has had a lookout.Stretch of instructions
// since the last safe point. Ordinary loops and functions are shorter, and get none.
//
// Translating a long function looks out too. If the run ends there, the translator is kept, and
// the next call goes on with it. So even calls with short deadlines get it done.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/lookout"
)

const (
	// readWork is added for a read, which may miss the cache.
	readWork = 5
	// translationWork is that of translating one instruction.
	translationWork = 64
	// longFunction is the length from which a translation may be left unfinished.
	longFunction = lookout.Interval / translationWork
)

// tendDeepStack comes at a safe point. It keeps a guard near the top, so that a long run of returns
// looks out. A minor collection cannot be cut short, and reads all the frames since the last, so a
// run that can be cancelled has one before those are too many.
func (t *Task) tendDeepStack() {
	const mostUnscanned = 512 << 10 // words
	if t.depth > t.guardDepth+2*mostUnguarded {
		t.settle()
	}
	if t.depth > deepStack && t.top-t.cleanTop > mostUnscanned && t.e.debug == nil && t.m.CanBeCancelled() {
		t.m.CollectMinor()
	}
}

// lookOutBeforeLoop comes before the head of a loop, so that the loop itself may need no lookout.
func (t *translator) lookOutBeforeLoop() {
	if t.work > lookout.Stretch/2 {
		t.lookOut()
	}
}

// countWork counts the current instruction, which paths with so much work also jump to.
func (t *translator) countWork(arriving int32) {
	t.work = max(t.work, arriving)
	if t.work >= lookout.Stretch {
		t.lookOut()
	}
	switch t.in.Op {
	case code.Field, code.MutableField, code.ArrayGet, code.StringGet, code.NumberGet:
		t.work += readWork
	}
}

func (t *translator) lookOut() {
	if t.form == fastForm || t.form == spacedForm {
		t.emit(instr{op: opLookout, b: t.work, state: t.newState(t.pc, t.pending)})
	}
	t.work = 0
}

// reach notes that the current instruction may jump to a pc.
func (t *translator) reach(pc int32) {
	target := &t.marks[pc]
	target.handler = t.handler
	target.work = max(target.work, t.work+1)
}

// translateLong makes the fast routine of a long function, or goes on with it.
func (e *Engine) translateLong(instance *dispatch.Instance) *routine {
	t := e.unfinished[instance]
	if t == nil || t.isWithinInstruction {
		e.m.Tables.Translating(instance)
		t = &translator{}
		t.open(e, instance, fastForm)
		if e.unfinished == nil {
			e.unfinished = map[*dispatch.Instance]*translator{}
		}
		e.unfinished[instance] = t
	}
	for !t.isAtEnd() {
		e.m.Work(translationWork)
		t.code = lookout.Grow(&e.m.Meter, t.code, lookout.Stretch)
		t.translateNext()
	}
	delete(e.unfinished, instance)
	t.finish()
	return t.routine
}
