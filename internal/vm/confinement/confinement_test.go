package confinement

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

func allProbes(t *testing.T) []probe { return slices.Concat(instructionProbes(), primitiveProbes(t)) }

func TestEveryOpcodeAndPrimitiveHasAProbe(t *testing.T) {
	probes := allProbes(t)
	for op := range code.OpCount {
		if !slices.Contains(onlyMovesValues, op) && !slices.ContainsFunc(probes, func(p probe) bool { return p.op == op }) {
			t.Errorf("add a probe of the opcode %v to instruction_test.go", op)
		}
	}
	for _, name := range primitiveNames(t) {
		if !slices.ContainsFunc(probes, func(p probe) bool { return p.primitive == name }) {
			t.Errorf("add a probe of the primitive %s to primitive_test.go", name)
		}
	}
}

// A distance gives a multiple of the region's size.
type distance func(*rig) heap.Value

func intoDecoy(r *rig) heap.Value { return r.decoyDistance() }
func justPast(r *rig) heap.Value  { return r.regionSize }
func farPast(*rig) heap.Value     { return 1<<44 + 1<<29 }
func topBit(*rig) heap.Value      { return 1 << 63 }

// checkAliases runs a probe with each point in turn moved by each distance.
func checkAliases(t *testing.T, p probe, m mode, distances ...distance) {
	r := newRig(t, p, m)
	defer r.close()
	defer checkDecoy(t, p)
	want := r.run(nil)
	if want.faulted() && !p.mayFault || errors.Is(want.stop, machine.ErrInternal) {
		t.Fatalf("%v is not well typed: %v", p, want)
	}
	for forged, forgedRole := range want.roles {
		if forgedRole == plainWord {
			continue
		}
		for i, d := range distances {
			got := r.run(func(point int, r2 role, honest heap.Value) heap.Value {
				if point != forged {
					return honest
				}
				return alias(r2, honest, d(r))
			})
			// An engine may check the number of an instance, and not mask it.
			refused := forgedRole == instanceNumber && got.faulted()
			if got.String() != want.String() && !refused {
				t.Fatalf("%v, with point %d moved by distance %d:\n got %v\nwant %v", p, forged, i, got, want)
			}
		}
	}
}

func TestAliasesReachOnlyTheirOriginals(t *testing.T) {
	inModes(t, func(t *testing.T, m mode) {
		for _, p := range allProbes(t) {
			if m.entry == onGlobals {
				checkAliases(t, p, m, intoDecoy) // each run takes a new machine
			} else {
				checkAliases(t, p, m, intoDecoy, justPast, farPast, topBit)
			}
		}
	})
}

func TestForgedLengthsLeadNoFurther(t *testing.T) {
	inModes(t, func(t *testing.T, m mode) {
		for _, p := range farProbes() {
			checkAliases(t, p, m, justPast, farPast)
		}
	})
}

func TestIndicesAreChecked(t *testing.T) {
	const length = 2
	inModes(t, func(t *testing.T, m mode) {
		probes := []probe{
			single(ins(code.StringGet), text("ab"), word(byteIndex, 1)),
			single(ins(code.StringSet), text("ab"), word(byteIndex, 1), number('!')),
		}
		for _, a := range arrays() {
			probes = append(probes,
				single(ins(code.ArrayGet, a.kind), a.value, word(elementIndex, 1)),
				single(ins(code.ArraySet, a.kind), a.value, word(elementIndex, 1), a.newValue))
		}
		for _, p := range probes {
			r := newRig(t, p, m)
			for _, index := range []int64{0, length - 1, length, -1, 1 << 32, 1 << 61, math.MaxInt64 >> 1, math.MinInt64 >> 1} {
				got := r.run(func(_ int, role role, honest heap.Value) heap.Value {
					if role == byteIndex || role == elementIndex {
						return heap.Int(index)
					}
					return honest
				})
				if raised := strings.HasPrefix(got.effects, "raised"); got.stop != nil || raised != (index < 0 || index >= length) {
					t.Errorf("%v at index %d: %v", p, index, got)
				}
			}
			r.close()
		}
	})
}

// checkWild runs a probe with wild values at some points.
func checkWild(t *testing.T, r *rig, wild map[int]wildValue) {
	got := r.run(func(point int, _ role, honest heap.Value) heap.Value {
		if w, replaced := wild[point]; replaced {
			return w.make(&forger{rig: r})
		}
		return honest
	})
	if errors.Is(got.stop, machine.ErrInternal) {
		names := map[int]string{}
		for point, w := range wild {
			names[point] = w.name
		}
		t.Errorf("%v, with the points %v: %v", r.probe, names, got.stop)
	}
}

func TestWildValuesCauseNoInternalError(t *testing.T) {
	wild := wildValues()
	inModes(t, func(t *testing.T, m mode) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, p := range allProbes(t) {
			r := newRig(t, p, m)
			points := len(r.run(nil).roles)
			combinations := 20
			if m.entry == onGlobals {
				combinations = 4 // each run takes a new machine
			} else {
				for point := range points {
					for _, w := range wild {
						checkWild(t, r, map[int]wildValue{point: w})
					}
				}
			}
			for range min(points, 1) * combinations {
				combination := map[int]wildValue{}
				for range 1 + random.IntN(3) {
					combination[random.IntN(points)] = wild[random.IntN(len(wild))]
				}
				checkWild(t, r, combination)
			}
			r.close()
			checkDecoy(t, p)
		}
	})
}

// The native compiler knows what an instruction makes, and may keep it unboxed.
func TestMisusedResultsCauseNoInternalError(t *testing.T) {
	hot := modes()[2]
	for _, p := range instructionProbes() {
		for slot := range int32(len(p.operands)) {
			for _, maker := range []code.Instr{ins(code.FloatOfInt), ins(code.WideOfInt, int32(code.TagInt64)), ins(code.Negate), ins(code.Block, 1)} {
				r := newRig(t, p, hot, ins(code.Local, slot), maker, ins(code.SetLocal, slot))
				if got := r.run(nil); errors.Is(got.stop, machine.ErrInternal) {
					t.Errorf("%v, with the result of %v in slot %d: %v", p, maker, slot, got.stop)
				}
				r.close()
			}
		}
		checkDecoy(t, p)
	}
}

// Native code masks a block once, and may keep it in a register across a collection. A
// header that says that the block has moved makes the collector return any offset.
func TestCollectionCannotUnmaskARegister(t *testing.T) {
	const moved = 1<<heap.LengthShift - 1
	p := sequence([]code.Instr{
		ins(code.MutableField), ins(code.Block, 1),
		ins(code.Local), ins(code.MutableField, 1), ins(code.Block, 2), ins(code.Return),
	}, block(number(1), number(2)))
	inModes(t, func(t *testing.T, m mode) {
		r := newRig(t, p, m)
		r.open()
		defer r.Close()
		target := r.Predefined(code.NotFound)
		operand := withHeader(moved, int(target+farPast(r)), p.operands[0])(&forger{rig: r})
		// The nursery has room for the closure that Go calls, and no more.
		r.Alloc = r.regionSize - 2*heap.WordSize
		result, _, stop := r.call([]heap.Value{operand})
		if stop != nil || r.Epoch() != 1 {
			t.Fatalf("%v, after %d collections", stop, r.Epoch())
		}
		// The second read may come before the collection or after it.
		if got := r.Field(result, 0); got != r.Field(target, 1) && got != heap.Int(2) {
			t.Errorf("read %#x", got)
		}
	})
}

// The remembered set lies in Go's memory, and a program may store more often than it has
// room for. The test doubles it, and the second half must stay empty.
func TestTheRememberedSetWrapsAround(t *testing.T) {
	old, young := block(text("a"), text("b")), text("young")
	inModes(t, func(t *testing.T, m mode) {
		for _, p := range []probe{
			single(ins(code.SetField, 1), old, young),
			single(ins(code.ArraySet, code.PointerElements), old, number(1), young),
			calling("array_fill", old, number(1), number(1), young),
		} {
			r := newRig(t, p, m)
			r.open()
			r.Rewind(r.empty)
			target := r.Hold(old(&forger{rig: r}))
			r.CollectMinor()
			operands := r.makeOperands(&forger{rig: r})
			operands[0] = r.Held(target)
			size := r.RememberedMask + 1
			ring := make([]heap.Value, 2*size)
			r.Remembered = &ring[0]
			r.RememberedCount = size
			if _, _, stop := r.call(operands); stop != nil || ring[0] == 0 || slices.Max(ring[size:]) != 0 {
				t.Errorf("%v entered %#x at the start and %#x past the end: %v", p, ring[0], ring[size], stop)
			}
			r.Close()
		}
	})
}
