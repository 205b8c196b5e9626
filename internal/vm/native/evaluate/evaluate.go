// Package evaluate runs bytecode as it is, for functions that have not yet run long enough
// to repay their compilation.
//
// It prepares nothing, so a function that runs once costs only the instructions that it
// executes. Package interp is several times faster for each instruction, but translates a
// function first, and has a stack of its own.
//
// Run goes through one frame until an instruction that concerns other frames: a call, a
// return, a raise, a handler, a switch of fibers or a safe point. The native engine carries
// those out, since it owns the stack, on which evaluated frames and those of generated code
// alternate freely.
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
	top := int(f.Depths[pc]) - 1
	for executed := int32(1); ; executed++ {
		in := &f.Code[pc]
		if recorder != nil && recorder.Watches(pc) {
			recorder.Before(pc, *in, slots[:top+1])
		}
		switch in.Op {
		case code.Int:
			top++
			slots[top] = heap.Int(int64(in.A))
		case code.Const:
			top++
			slots[top] = m.Constants[in.A]
		case code.Local:
			top++
			slots[top] = slots[in.A]
		case code.SetLocal:
			slots[in.A] = slots[top]
			top--
		case code.Captured:
			top++
			slots[top] = m.Field(slots[f.Arity], code.FirstCapture+int(in.A))
		case code.Global:
			top++
			slots[top] = m.Globals[in.A]
		case code.Pop:
			top -= int(in.A)
		case code.Slide:
			slots[top-int(in.A)] = slots[top]
			top -= int(in.A)
		case code.Opaque:

		case code.Field, code.MutableField, code.Component:
			slots[top] = m.Field(slots[top], int(in.A))
		case code.Variable:
			slots[top] = m.Field(slots[top], int(instance.Binding.Slots[in.A]))
		case code.IsInt:
			slots[top] = heap.Bool(slots[top].IsInt())
		case code.TagOf:
			slots[top] = heap.Int(int64(m.Tag(slots[top])))
		case code.ArrayLength, code.StringLength:
			slots[top] = heap.Int(int64(m.Length(slots[top])))

		// These work on the words 2n+1 themselves. The first operand is the higher slot.
		case code.Add:
			top--
			slots[top] = slots[top+1] + slots[top] - 1
		case code.Sub:
			top--
			slots[top] = slots[top+1] - slots[top] + 1
		case code.Mul:
			top--
			slots[top] = (slots[top+1]-1)*(slots[top]>>1) + 1
		case code.And:
			top--
			slots[top] &= slots[top+1]
		case code.Or:
			top--
			slots[top] |= slots[top+1]
		case code.Xor:
			top--
			slots[top] = slots[top+1] ^ slots[top] | 1
		case code.ShiftLeft:
			top--
			slots[top] = (slots[top+1]-1)<<shiftCount(slots[top]) + 1
		case code.ShiftRight:
			top--
			slots[top] = heap.Value(int64(slots[top+1])>>shiftCount(slots[top])) | 1
		case code.ShiftRightLogical:
			top--
			slots[top] = slots[top+1]>>shiftCount(slots[top]) | 1
		case code.Negate:
			slots[top] = 2 - slots[top]
		case code.Not:
			slots[top] = heap.True + heap.False - slots[top]

		case code.Jump:
			pc = in.A
			continue
		case code.JumpIf, code.JumpIfNot:
			isTrue := slots[top] != heap.False
			top--
			if isTrue == (in.Op == code.JumpIf) {
				pc = in.A
				continue
			}
		case code.Switch:
			table := &f.Switches[in.A]
			pc = translate.SwitchTarget(table, translate.SwitchEntry(m, table, slots[top]))
			top--
			continue

		case code.Loop, code.Try, code.EndTry, code.Raise, code.Return, code.Resume, code.Yield, code.CanYield,
			code.Call, code.TailCall, code.CallKnown, code.TailCallKnown,
			code.Send, code.TailSend, code.SelfSend, code.TailSelfSend, code.SuperSend, code.TailSuperSend:
			frame.Place(pc, int32(top+1))
			return Stop{PC: pc, Executed: executed}

		case code.Test:
			if in.A == code.IntOperands {
				top--
				slots[top] = heap.Bool(holds(in.B, int64(slots[top+1]), int64(slots[top])))
				break
			}
			fallthrough
		default:
			frame.Place(pc, int32(top+1))
			after := f.Depths[pc+1]
			first := after - in.Op.Info().Pushes // the lowest slot of the operands
			result, raised := operate(m, instance.Binding, *in, slots[first:top+1])
			if raised {
				return Stop{PC: pc, Executed: executed, Raised: true}
			}
			slots[first] = result
			top = int(after) - 1
		}
		pc++
	}
}

func shiftCount(n heap.Value) heap.Value { return n >> 1 & 63 }
