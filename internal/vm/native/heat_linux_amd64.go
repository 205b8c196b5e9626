package native

// This file decides when a function is compiled.
//
// A function is evaluated until that has cost a good part of what compiling it would. One
// that then stops has wasted little, and one that goes on has not waited long. Both costs are
// counted in evaluated instructions, and not timed, so a run always takes the same steps.

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/evaluate"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
)

const (
	// defaultWarmUp is the number of runs that make a profile worth trusting.
	defaultWarmUp = 256
	stressWarmUp  = 2
	// The first 1/unrecordedShare of a warm-up is not recorded, since most functions never
	// get further, and a profile has a cost of its own.
	unrecordedShare = 32

	// The work after which a function is compiled: so much, and so much for each instruction.
	// Real programs take about the same time with half of these, and longer with thrice.
	unitWork        = 2500
	instructionWork = 100
	// stopWork is that of a call, a return or the like, and crossingWork that of passing
	// from generated code to an evaluated frame and back.
	stopWork     = 3
	crossingWork = 12
	// With more than cachedRecorders functions warming up, their code and profiles do not fit
	// the processor's cache. Evaluation then costs twice as much, and counts double.
	cachedRecorders = 1000
	// mostAfterLoop is about the most that a continuation holds of the code after its loop.
	mostAfterLoop = 500

	// mostTries bounds the records for which an evaluated frame has room.
	mostTries = 4096
	// The evaluated frames of one function may take 1/stackShares of the stack's limit.
	stackShares = 64
)

// A cold is what is known of an instance that has no code yet.
type cold struct {
	recorder    *translate.Recorder // nil until it is profiled
	work        int64               // of evaluating it so far
	runs        int64               // its calls and the turns of its loops
	workToRetry int64               // zero unless it has had a setback
	turnsOwed   int32               // those that are still to be evaluated, before a loop may be compiled
	frameWords  int32               // zero until its first call
}

// A coldPage is made when one of its instances first runs, since most of a program may never.
type coldPage [coldsInPage]cold

const coldsInPage = 8

// coldOf returns what is known of an instance.
func (e *engine) coldOf(instance *dispatch.Instance) *cold {
	number := uint32(instance.Number)
	page := &e.cold[number/coldsInPage]
	if *page == nil {
		*page = new(coldPage)
	}
	return &(*page)[number%coldsInPage]
}

// isEvaluated reports whether an instance has been readied for evaluation.
func (e *engine) isEvaluated(instance *dispatch.Instance) bool {
	return e.coldOf(instance).frameWords != 0
}

func (e *engine) hasCode(instance *dispatch.Instance) bool {
	return !e.isDormant() && e.entries[instance.Number] != e.region.address(e.stubs.ColdInstance)
}

func (e *engine) choosePace() translate.Pace {
	switch {
	case e.options.WarmUp != 0:
		return translate.Pace{WarmUp: int64(e.options.WarmUp)}
	case e.m.Stressed():
		return translate.Pace{WarmUp: stressWarmUp}
	default:
		return translate.Pace{WarmUp: defaultWarmUp, WeighsWork: true}
	}
}

// repays reports whether so many runs, of so much work, justify compiling so many instructions.
func (e *engine) repays(runs, work int64, instructions int) bool {
	if !e.pace.WeighsWork {
		return runs >= e.pace.WarmUp
	}
	weight := int64(1)
	if e.recorders > cachedRecorders {
		weight = 2
	}
	return weight*runs >= e.pace.WarmUp && weight*work >= unitWork+instructionWork*int64(instructions)
}

// crowdsStack reports whether the evaluated frames of an instance may hold more than their share
// of the stack. They have room for every slot and handler, so they can be far larger than
// compiled ones, and a recursion that fits in those would overflow.
func (e *engine) crowdsStack(c *cold) bool {
	if !e.pace.WeighsWork {
		return false
	}
	share := e.m.Limits.Stack / stackShares
	return c.runs*int64(c.frameWords)*heap.WordSize > share && int64(e.running.Used(e.top))*heap.WordSize > share
}

func (e *engine) startProfile(instance *dispatch.Instance) {
	e.coldOf(instance).recorder = e.analyses().Recorder(instance)
	e.recorders++
}

// admit reports whether a call with so many arguments is to be evaluated. Otherwise the
// instance has code, perhaps only now, or the call needs an adaptor. Such a call counts too,
// since only code of the instance's own can find the adaptor without Go.
func (e *engine) admit(instance *dispatch.Instance, count int) bool {
	if e.hasCode(instance) {
		return false
	}
	c := e.coldOf(instance)
	if !e.isEvaluated(instance) && e.suitsEvaluation(instance.Function) {
		e.prepare(instance)
	}
	c.runs++
	c.work += stopWork
	if !e.isEvaluated(instance) || e.repays(c.runs, c.work, len(instance.Function.Code)) || e.crowdsStack(c) {
		if e.wake() && e.obtain(e.translator.Unit(instance)) {
			return false
		}
		e.prepare(instance)
	}
	if count != int(instance.Function.Arity) {
		return false
	}
	if c.recorder == nil && c.runs > e.pace.WarmUp/unrecordedShare {
		e.startProfile(instance)
	}
	if c.recorder != nil {
		c.recorder.Entered()
	}
	return true
}

// suitsEvaluation reports whether a function is to be evaluated at first. Any other is evaluated
// only if it cannot be compiled.
func (e *engine) suitsEvaluation(f *code.Function) bool {
	if e.options.NoEvaluation {
		return false
	}
	tries, hasLoop := survey(f)
	// A loop that no continuation could take over might be evaluated for ever.
	return tries <= mostTries && (!hasLoop || e.analyses().CanResume(f))
}

// prepare readies an instance for evaluation, unless that has been done.
func (e *engine) prepare(instance *dispatch.Instance) {
	if e.isEvaluated(instance) {
		return
	}
	tries, hasLoop := survey(instance.Function)
	if hasLoop {
		// Optimised code trusts that the way to a loop is in the profile if the loop is.
		e.startProfile(instance)
	}
	e.coldOf(instance).frameWords = int32(evaluate.Words(instance.Function) + tries*recordWords)
}

// survey counts the handlers of a function, and looks for a loop.
func survey(f *code.Function) (tries int, hasLoop bool) {
	f.Load()
	for _, in := range f.Code {
		switch in.Op {
		case code.Try:
			tries++
		case code.Loop:
			hasLoop = true
		}
	}
	return tries, hasLoop
}

// warmUpAgain makes the later loops of an instance earn their own code, after a hot one.
func (e *engine) warmUpAgain(instance *dispatch.Instance) {
	e.coldOf(instance).turnsOwed = int32(min(2*e.pace.WarmUp, math.MaxInt32))
}

// leavesLoop counts a turn of the loop from head to end, and reports whether it is to go on in
// compiled code. That takes twice as long as for a call, since a function that is called again
// before then needs no continuation.
func (e *engine) leavesLoop(instance *dispatch.Instance, head, end int32) bool {
	c := e.coldOf(instance)
	c.runs++
	if c.turnsOwed > 0 {
		c.turnsOwed--
		return false
	}
	after := min(len(instance.Function.Code)-int(end), mostAfterLoop)
	return e.repays(c.runs/2, c.work/2, int(end-head)+after)
}
