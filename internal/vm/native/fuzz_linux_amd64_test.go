package native

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/generate"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A mutator changes a program at random, keeping only what the verifier accepts.
type mutator struct {
	*rand.Rand
	program *code.Program
	// typed restricts it to changes that leave the program well typed.
	typed bool
}

func (m *mutator) mutate() {
	p := *m.program
	index := m.IntN(len(p.Functions))
	f := *p.Functions[index]
	// The library's unchecked accesses rely on its arithmetic.
	if library := f.Debug.File == code.None || p.Files[f.Debug.File].Library; library && (m.typed || m.IntN(4) != 0) {
		return
	}
	f.Code = slices.Clone(f.Code)
	if in := &f.Code[m.IntN(len(f.Code))]; m.typed {
		m.changeOperator(in)
	} else {
		m.changeAnything(in, f.Code)
	}
	// Verifying the function as an extension spares the others.
	p.Functions = append(slices.Clip(p.Functions), &f)
	if code.Verify(&p, m.program) == nil {
		p.Functions[index] = &f
		p.Functions = p.Functions[:len(p.Functions)-1]
		m.program = &p
	}
}

func (m *mutator) changeOperator(in *code.Instr) {
	switch {
	case in.Op >= code.Add && in.Op <= code.ShiftRightLogical:
		in.Op = code.Add + code.Op(m.IntN(int(code.ShiftRightLogical-code.Add)+1))
	case in.Op == code.Wide && in.B < code.WideShiftLeft:
		in.B = m.Int32N(code.WideShiftLeft)
	case in.Op == code.Test && in.A >= code.FloatOperands:
		in.B = m.Int32N(code.LessEqual + 1)
	}
}

func (m *mutator) changeAnything(in *code.Instr, all []code.Instr) {
	operand := func(old int32) int32 {
		return []int32{0, 1, 2, old - 1, old + 1, m.Int32N(int32(len(all))), code.MaxFields - 1, int32(m.Uint32())}[m.IntN(8)]
	}
	switch m.IntN(6) {
	case 0:
		*in = all[m.IntN(len(all))]
	case 1:
		other := &all[m.IntN(len(all))]
		*in, *other = *other, *in
	case 2:
		*in = code.Instr{Op: code.Op(m.IntN(int(code.OpCount))), A: operand(0) * m.Int32N(2)}
	case 3:
		in.B = operand(in.B)
	default:
		in.A = operand(in.A)
	}
}

// FuzzMutatedBytecode runs verified but damaged programs on both engines. Neither may
// crash or hang, and they must agree on a program that is still well typed.
func FuzzMutatedBytecode(f *testing.F) {
	for seed := range uint64(24) {
		f.Add(uint8(seed), seed, uint16(1<<(seed%12)), uint8(seed/2))
	}
	originals := map[uint8]*code.Program{}
	f.Fuzz(func(t *testing.T, original uint8, seed uint64, changes uint16, warmUp uint8) {
		if originals[original] == nil {
			originals[original] = compileSource(t, generate.Program(uint64(original)))
		}
		m := mutator{rand.New(rand.NewPCG(seed, 0)), originals[original], seed%4 == 0}
		for range changes % 4096 {
			m.mutate()
		}
		// The mutator's quick check lets a function name its own temporary copy.
		if err := code.Verify(m.program, nil); err != nil {
			t.Skip(err)
		}
		limits := machine.Limits{Steps: 50_000, Heap: 16 << 20}
		want := interpret(t, m.program, limits)
		got := run(t, m.program, machine.Config{NewEngine: Options{WarmUp: 1 + int(warmUp%8)}.New, Limits: limits, Stress: int(warmUp) / 128 * 97})
		if err := errors.Join(got.err, want.err); errors.Is(err, machine.ErrInternal) {
			t.Fatal(err)
		}
		if m.typed && want.err == nil && !got.stopped(machine.StepLimit) && got != want {
			t.Errorf("got %.300v, want %.300v", got, want)
		}
	})
}
