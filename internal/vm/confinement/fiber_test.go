package confinement

import (
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// onNewFiber is the probe of a Resume, whose fiber the probe makes.
func onNewFiber(resume code.Instr, value operand) probe {
	p := sequence([]code.Instr{ins(code.Int), ins(code.Primitive), resume, ins(code.Block, 1), ins(code.Return)}, value)
	p.primitive = "fiber_new"
	return p.standingFor(code.Resume)
}

func fiberProbes() []probe {
	return []probe{
		onNewFiber(ins(code.Resume), closure(capturing, text("result"))),
		onNewFiber(ins(code.Resume), closure(yielding, text("message"))).standingFor(code.Yield),
		onNewFiber(ins(code.Resume, 1), block(text("exception"))),
		single(ins(code.CanYield)),
	}
}

func newFiber(f *forger) heap.Value { return f.point(blockOffset, f.NewFiber()) }

// resuming is the probe of a Resume of its first operand.
func resuming(fiber operand) probe { return single(ins(code.Resume), fiber, closure(identity)) }

// inModesWithFreshOperands leaves out the modes that use one fiber again and again.
func inModesWithFreshOperands(t *testing.T, test func(*testing.T, mode)) {
	inModes(t, func(t *testing.T, m mode) {
		if m.entry == subject {
			test(t, m)
		}
	})
}

func TestAnAliasOfAFiberIsThatFiberOrNone(t *testing.T) {
	p := resuming(newFiber)
	inModesWithFreshOperands(t, func(t *testing.T, m mode) {
		r := newRig(t, p, m)
		defer r.close()
		want := r.run(nil)
		for i, d := range []distance{intoDecoy, justPast, farPast, topBit} {
			got := r.run(func(point int, _ role, honest heap.Value) heap.Value {
				if point == 0 {
					return honest + d(r)
				}
				return honest
			})
			if want.stop != nil || got.String() != want.String() && !got.faulted() {
				t.Errorf("distance %d: got %v, want %v", i, got, want)
			}
		}
	})
}

// claiming makes a suspended fiber, and then a block whose number is derived from that fiber's.
func claiming(tag code.Tag, derive func(number heap.Value) heap.Value) operand {
	return func(f *forger) heap.Value {
		number := f.Field(f.NewFiber(), 0)
		return withHeader(tag, 1, block(raw(derive(number))))(f)
	}
}

func TestOnlyASuspendedFiberIsResumed(t *testing.T) {
	forgeries := append(wildValues(),
		wildValue{"another tag", claiming(code.TagInt64, func(n heap.Value) heap.Value { return n })},
		wildValue{"the number 0", claiming(code.TagFiber, func(heap.Value) heap.Value { return 0 })},
		wildValue{"the next number", claiming(code.TagFiber, func(n heap.Value) heap.Value { return n + 1 })},
		wildValue{"a far number", claiming(code.TagFiber, func(n heap.Value) heap.Value { return n + 1<<40 })},
		wildValue{"a negative number", claiming(code.TagFiber, func(n heap.Value) heap.Value { return -n })},
	)
	inModesWithFreshOperands(t, func(t *testing.T, m mode) {
		for _, forgery := range forgeries {
			r := newRig(t, resuming(newFiber), m)
			got := r.run(func(point int, _ role, honest heap.Value) heap.Value {
				if point == 0 {
					return forgery.make(&forger{rig: r})
				}
				return honest
			})
			if !got.faulted() {
				t.Errorf("%s: %v", forgery.name, got)
			}
			r.close()
		}
	})
}

func TestAYieldNeedsAResumer(t *testing.T) {
	inModes(t, func(t *testing.T, m mode) {
		r := newRig(t, single(ins(code.Yield), number(1)), m)
		defer r.close()
		if got := r.run(nil); !got.faulted() {
			t.Error(got)
		}
	})
}
