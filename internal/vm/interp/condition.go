package interp

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// This file tests a breakpoint's condition without leaving the hot loop.
//
// The condition is translated as if it were written at the point: its parameters and its
// temporaries are slots above those of the frame. The trap becomes a jump to that code, the
// detour. If the result is false the detour jumps back, and in any other case it is the trap.
//
// A detour leaves no trace, because it only reads: it calls nothing, so no tick passes, it
// allocates nothing, and it writes no slot that is live. A condition that needs more has none.

// A Condition is a function with a result of type bool, and where its arguments are.
type Condition struct {
	Function *code.Function
	// Base is the program whose constants and globals the function may use.
	Base *code.Program
	// Variables are its arguments after the first, which it does not use.
	Variables []code.LocalName
}

// detourRoom is the number of slots that every frame of a debugged program has to spare.
const detourRoom = 16

// A detour is the code of one condition at one point.
type detour struct {
	condition *Condition
	routine   *routine // nil if the condition is unfit
}

// detourAt returns the detour of point i of a fast routine, or nil if the condition is unfit.
func (e *Engine) detourAt(r *routine, i int, condition *Condition) *routine {
	p := &r.points[i]
	if p.detour.condition != condition {
		p.detour = detour{condition, e.translateDetour(r, i, condition)}
	}
	return p.detour.routine
}

func (e *Engine) translateDetour(host *routine, i int, condition *Condition) *routine {
	p := &host.points[i]
	at := *e.states.at(p.state)
	f, isFit := placeAbove(condition, at.depth)
	if !isFit {
		return nil
	}
	spaced := e.spacedOf(host)
	t := e.newTranslator(&dispatch.Instance{Function: f}, detourForm)
	t.wayBack = &spaced.code[spaced.points[i].index]
	t.pending = slices.Clone(at.pending)
	t.loadArguments(condition, host.instance, at.depth)
	t.translateAll()

	// Wherever the detour leaves the hot loop, it is as the trap.
	at.detourOf = &instr{op: opTrap, b: host.instance.Number, c: int32(i), state: p.state}
	state := e.states.add(at)
	for n := range t.code {
		t.code[n].state = state
	}
	return t.routine
}

// placeAbove returns a condition's function with its slots above a frame of some depth.
func placeAbove(condition *Condition, depth int32) (placed *code.Function, isFit bool) {
	f := *condition.Function
	if f.MaxDepth > detourRoom {
		return nil, false
	}
	f.Code, f.Depths = slices.Clone(f.Code), slices.Clone(f.Depths)
	for pc, in := range f.Code {
		if !onlyReads(in, condition.Base) {
			return nil, false
		}
		if in.Op == code.Local && isCell(condition, in.A) && !dropDereference(&f, pc+1) {
			return nil, false
		}
		if in.Op.Info().A == code.OperandSlot {
			f.Code[pc].A += depth
		}
		f.Depths[pc] += depth
	}
	f.MaxDepth += depth
	return &f, true
}

// isCell reports whether a slot of a condition is a reference that the frame keeps with no block.
func isCell(condition *Condition, slot int32) bool {
	i := len(condition.Variables) - 1 - int(slot)
	return i >= 0 && condition.Variables[i].Cell
}

// dropDereference removes the "!" at pc, since the slot holds the contents already. It fails
// if anything else is done with the reference.
func dropDereference(f *code.Function, pc int) bool {
	isJoin := slices.ContainsFunc(f.Code, func(in code.Instr) bool {
		return in.Op.Info().A == code.OperandTarget && int(in.A) == pc
	})
	if isJoin || f.Code[pc] != (code.Instr{Op: code.MutableField}) {
		return false
	}
	f.Code[pc] = code.Instr{Op: code.Pop}
	return true
}

// onlyReads reports whether the hot loop carries out an instruction with no call and no
// allocation, and changes nothing but the slots of the instruction's own function.
func onlyReads(in code.Instr, base *code.Program) bool {
	switch in.Op {
	case code.Int, code.Local, code.SetLocal, code.Pop, code.Slide,
		code.Jump, code.JumpIf, code.JumpIfNot, code.Switch, code.Return,
		code.Field, code.MutableField, code.Component, code.IsInt, code.TagOf,
		code.ArrayLength, code.StringLength, code.StringGet,
		code.Add, code.Sub, code.Mul, code.Div, code.Mod, code.And, code.Or, code.Xor,
		code.ShiftLeft, code.ShiftRight, code.ShiftRightLogical, code.Negate, code.Not, code.Test, code.Compare:
		return true
	case code.ArrayGet:
		return in.A != code.AnyElements && in.A != code.FloatElements
	case code.Const: // of the program itself, and not one that comes with the condition
		return int(in.A) < len(base.Constants)
	case code.Global:
		return int(in.A) < len(base.Globals)
	default:
		return false
	}
}

// loadArguments starts a detour, in a frame of host that has some depth.
func (t *translator) loadArguments(condition *Condition, host *dispatch.Instance, depth int32) {
	arity := host.Function.Arity
	position := depth
	for _, variable := range slices.Backward(condition.Variables) {
		switch variable.Home {
		case code.InClosure:
			t.emit(instr{op: opField, a: offset(position), b: offset(arity), c: fieldOffset(code.FirstCapture + variable.Index)})
		case code.InVariable:
			t.emit(instr{op: opField, a: offset(position), b: offset(arity - 1), c: fieldOffset(host.Binding.Slots[variable.Index])})
		default:
			t.postpone(position, t.operandAt(variable.Index))
		}
		position++
	}
	t.postpone(position, operand{source: code.None, constant: heap.Unit})
}

// endDetour translates a condition's return.
func (t *translator) endDetour() {
	t.emit(instr{op: opFarJump, n: 1, b: t.slot(0), k: t.wayBack.address()})
}
