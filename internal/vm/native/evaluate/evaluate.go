// Package evaluate runs bytecode as it is, for functions that have not yet run long enough
// to repay their compilation.
//
// It prepares nothing, so a function that runs once costs only the instructions that it
// executes. Package interp is several times faster for each instruction, but translates a
// function first, and has a stack of its own.
//
// Run goes through one frame until an instruction that concerns other frames: a call, a
// return, a raise, a handler or a safe point. The native engine carries those out, since it
// owns the stack, on which evaluated frames and those of generated code alternate freely.
//
// Invariants:
//   - Each instruction means what it does in package interp, even for forged values.
//   - The heap is reached only through package heap, which masks every offset.
//   - Before anything that may collect, raise or fault, the frame says where it is.
package evaluate

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
)

// A Stop is where and why Run has stopped.
type Stop struct {
	PC       int32
	Executed int32 // the number of instructions
	// Raised says that the instruction at PC has raised the machine's Exception. Otherwise
	// that instruction is the engine's to carry out.
	Raised bool
}

// Run executes the frame of an instance from pc, and leaves the frame placed at the
// instruction where it stops. The recorder may be nil.
func Run(m *machine.Machine, instance *dispatch.Instance, frame Frame, pc int32, recorder *translate.Recorder) Stop {
	f := instance.Function
	slots := frame.Slots()
	depth := f.Depths[pc]
	for executed := int32(1); ; executed++ {
		in := f.Code[pc]
		if recorder != nil && recorder.Watches(pc) {
			recorder.Before(pc, in, slots[:depth])
		}
		next := pc + 1
		switch in.Op {
		case code.Int:
			slots[depth] = heap.Int(int64(in.A))
		case code.Const:
			slots[depth] = m.Constants[in.A]
		case code.Local:
			slots[depth] = slots[in.A]
		case code.SetLocal:
			slots[in.A] = slots[depth-1]
		case code.Captured:
			slots[depth] = m.Field(slots[f.Arity], code.FirstCapture+int(in.A))
		case code.Global:
			slots[depth] = m.Globals[in.A]
		case code.Pop, code.Opaque:
		case code.Slide:
			slots[depth-1-in.A] = slots[depth-1]
		case code.Field, code.MutableField, code.Component:
			slots[depth-1] = m.Field(slots[depth-1], int(in.A))
		case code.Variable:
			slots[depth-1] = m.Field(slots[depth-1], int(instance.Binding.Slots[in.A]))
		case code.Add, code.Sub, code.Mul, code.And, code.Or, code.Xor,
			code.ShiftLeft, code.ShiftRight, code.ShiftRightLogical:
			slots[depth-2] = integerOperation(in.Op, slots[depth-1], slots[depth-2])
		case code.Negate:
			slots[depth-1] = integerOperation(code.Sub, heap.Int(0), slots[depth-1])
		case code.Not:
			slots[depth-1] = integerOperation(code.Sub, heap.True, slots[depth-1])

		case code.Jump:
			next = in.A
		case code.JumpIf, code.JumpIfNot:
			isTrue := slots[depth-1] != heap.False
			if isTrue == (in.Op == code.JumpIf) {
				next = in.A
			}
		case code.Switch:
			table := &f.Switches[in.A]
			next = translate.SwitchTarget(table, translate.SwitchEntry(m, table, slots[depth-1]))

		case code.Loop, code.Try, code.EndTry, code.Raise, code.Return,
			code.Call, code.TailCall, code.CallKnown, code.TailCallKnown,
			code.Send, code.TailSend, code.SelfSend, code.TailSelfSend, code.SuperSend, code.TailSuperSend:
			frame.Place(pc, depth)
			return Stop{PC: pc, Executed: executed}

		default:
			frame.Place(pc, depth)
			first := f.Depths[next] - in.Op.Info().Pushes // the lowest slot of the operands
			result, raised := operate(m, instance.Binding, in, slots[first:depth])
			if raised {
				return Stop{PC: pc, Executed: executed, Raised: true}
			}
			slots[first] = result
		}
		pc = next
		depth = f.Depths[pc]
	}
}
