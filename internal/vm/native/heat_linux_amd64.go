package native

// This file decides when a function is compiled.
//
// A function is evaluated until that has cost about what compiling it would, so that no
// function costs more than twice what the better choice would have. Both costs are counted
// in evaluated instructions, and not timed, so a run always takes the same steps.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/native/evaluate"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
)

const (
	// defaultWarmUp is the number of runs that make a profile worth trusting.
	defaultWarmUp = 400
	stressWarmUp  = 2
	// Of those, one in unrecordedShare comes first and is not recorded, since most
	// functions never run again, and a profile has a cost of its own.
	unrecordedShare = 32

	// The work of compiling any function, and each of its instructions.
	unitWork        = 3000
	instructionWork = 150
	// crossingWork is that of passing from generated code to an evaluated frame and back.
	crossingWork = 10

	// mostEvaluatedWords bounds an evaluated frame, so that it fits the stack's margin.
	mostEvaluatedWords = 1 << 21
)

// A cold is what is known of an instance that has no code yet.
type cold struct {
	recorder   *translate.Recorder // nil until it is profiled
	work       int64               // so far, less that of compiling it
	runs       int                 // its calls and the turns of its loops
	frameWords int                 // zero until its first call
}

// coldOf returns what is known of an instance. It moves when an instance is made.
func (e *engine) coldOf(instance *dispatch.Instance) *cold { return &e.cold[instance.Number] }

func (e *engine) hasCode(instance *dispatch.Instance) bool {
	return e.entries[instance.Number] != e.region.address(e.stubs.ColdInstance)
}

// chooseWarmUp sets the engine's number of runs before a function is compiled, and
// whether the work counts too.
func (e *engine) chooseWarmUp() {
	switch {
	case e.options.WarmUp != 0:
		e.warmUp = e.options.WarmUp
	case e.m.Stressed():
		e.warmUp = stressWarmUp
	default:
		e.warmUp = defaultWarmUp
		e.weighsWork = true
	}
}

// compilingWork estimates the work of compiling a function.
func (e *engine) compilingWork(f *code.Function) int64 {
	if !e.weighsWork {
		return 0
	}
	return unitWork + instructionWork*int64(len(f.Code))
}

// admit reports whether a call with so many arguments is to be evaluated, and then counts it.
// Otherwise the instance has code, perhaps only now, or the call needs an adaptor.
func (e *engine) admit(instance *dispatch.Instance, count int) bool {
	if e.hasCode(instance) || count != int(instance.Function.Arity) {
		return false
	}
	c := e.coldOf(instance)
	isFirst := c.frameWords == 0
	canEvaluate := !isFirst || e.prepare(instance)
	c.runs++
	isHot := c.runs >= e.warmUp && c.work >= 0
	if isHot || !canEvaluate {
		e.entryOf(e.translator.Unit(instance))
		return false
	}
	if c.runs == 1+e.warmUp/unrecordedShare && c.recorder == nil {
		c.recorder = e.translator.Recorder(instance)
	}
	if c.recorder != nil {
		c.recorder.Entered()
	}
	return true
}

// prepare readies an instance for its first call, and reports whether it can be evaluated.
func (e *engine) prepare(instance *dispatch.Instance) bool {
	if e.options.NoEvaluation {
		return false
	}
	f := instance.Function
	f.Load()
	words := evaluate.Words(f)
	hasLoop := false
	for _, in := range f.Code {
		switch in.Op {
		case code.Try:
			words += recordWords
		case code.Loop:
			hasLoop = true
		}
	}
	// A loop that no continuation could take over might be evaluated for ever.
	if words > mostEvaluatedWords || hasLoop && !e.translator.CanResume(f) {
		return false
	}
	c := e.coldOf(instance)
	c.frameWords = words
	c.work = -e.compilingWork(f)
	if hasLoop {
		// Optimised code trusts that the way to a loop is in the profile if the loop is.
		c.recorder = e.translator.Recorder(instance)
	}
	return true
}

// leavesLoop counts a turn of a loop, and reports whether it is to go on in compiled code.
// That takes twice as long as for a call, since a function that is called again before
// then needs no continuation.
func (e *engine) leavesLoop(instance *dispatch.Instance) bool {
	c := e.coldOf(instance)
	c.runs++
	return c.runs/2 >= e.warmUp && c.work >= e.compilingWork(instance.Function)
}
