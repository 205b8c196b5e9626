package code

import (
	"errors"
	"fmt"
	"slices"
)

// flow checks one function in a single forward pass, which is enough because a
// backward jump may only reach an instruction already seen.
type flow struct {
	program *Program
	f       *Function
	depths  []int32 // None until the instruction is reached
	// handlers[pc] is the Try of the innermost handler installed at pc, or None.
	handlers []int32
	// loops[pc] is the head of the innermost loop that holds pc and does not
	// start there, or None.
	loops []int32

	allDepths slab[int32]
}

// verifyCode checks f and records its frame heights. A flow may check many functions in
// turn, and then reuses its memory.
func (v *flow) verifyCode(f *Function) error {
	n := len(f.Code)
	if n == 0 {
		return errors.New("it has no code")
	}
	v.f = f
	v.depths = v.allDepths.take(n)
	v.handlers = slices.Grow(v.handlers[:0], n)[:n]
	v.loops = slices.Grow(v.loops[:0], n)[:n]
	for pc := range n {
		v.depths[pc], v.handlers[pc], v.loops[pc] = None, None, None
	}
	if err := v.findLoops(); err != nil {
		return err
	}
	v.depths[0] = f.EntryDepth()
	used := make([]bool, len(f.Switches))
	for pc, in := range f.Code {
		if err := v.step(int32(pc), in, used); err != nil {
			return fmt.Errorf("instruction %d: %w", pc, err)
		}
	}
	if slices.Contains(used, false) {
		return errors.New("a switch table is unused")
	}
	f.Depths, f.MaxDepth = v.depths, slices.Max(v.depths)
	return nil
}

// findLoops fills in v.loops, going backward so that a loop's end is met first.
func (v *flow) findLoops() error {
	var open []int32 // heads, innermost last
	for pc := int32(len(v.f.Code)) - 1; pc >= 0; pc-- {
		if in := v.f.Code[pc]; in.Op == Loop {
			leavesOuterLoop := len(open) > 0 && in.A < open[len(open)-1]
			if in.A < 0 || in.A > pc || leavesOuterLoop {
				return fmt.Errorf("instruction %d: loops do not nest", pc)
			}
			open = append(open, in.A)
		}
		for len(open) > 0 && open[len(open)-1] == pc {
			open = open[:len(open)-1]
		}
		if len(open) > 0 {
			v.loops[pc] = open[len(open)-1]
		}
	}
	return nil
}

func (v *flow) step(pc int32, in Instr, usedSwitches []bool) error {
	depth, handler := v.depths[pc], v.handlers[pc]
	if depth == None {
		return errors.New("it is unreachable")
	}
	pops, err := v.checkOperands(in, depth)
	if err != nil {
		return err
	}
	info := in.Op.Info()
	floor := v.f.EntryDepth()
	if handler != None {
		floor = v.depths[handler]
	}
	depth -= pops
	if depth < floor {
		return errors.New("it pops more than was pushed")
	}
	if info.Flags&Leaves != 0 && handler != None {
		return errors.New("it leaves the function with a handler installed")
	}
	depth += info.Pushes

	switch in.Op {
	case Jump, JumpIf, JumpIfNot:
		err = v.reachForward(pc, in.A, depth, handler)
	case Loop:
		err = v.reach(in.A, depth, handler)
	case Switch:
		if usedSwitches[in.A] {
			return errors.New("its switch table is shared")
		}
		usedSwitches[in.A] = true
		err = v.reachCases(pc, &v.f.Switches[in.A], depth, handler)
	case Try:
		err = v.reachForward(pc, in.A, depth+1, handler)
		handler = pc
	case EndTry:
		if handler == None {
			return errors.New("no handler is installed")
		}
		handler = v.handlers[handler]
	}
	if err != nil || info.Flags&Ends != 0 {
		return err
	}
	return v.reachForward(pc, pc+1, depth, handler)
}

func (v *flow) reachCases(pc int32, table *SwitchTable, depth, handler int32) error {
	if len(table.Tags) > int(MaxDataTag)+1 {
		return errors.New("it has cases for tags that are not constructors")
	}
	for _, targets := range [][]int32{table.Ints, table.Tags, {table.Default}} {
		for _, target := range targets {
			if err := v.reachForward(pc, target, depth, handler); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *flow) reachForward(from, to, depth, handler int32) error {
	if to <= from || !within(to, v.f.Code) {
		return errors.New("control goes backward or past the end")
	}
	if v.loops[to] > from {
		return errors.New("it jumps into a loop")
	}
	return v.reach(to, depth, handler)
}

func (v *flow) reach(pc, depth, handler int32) error {
	if depth > MaxDepth {
		return fmt.Errorf("the frame has more than %d slots", MaxDepth)
	}
	if v.depths[pc] == None {
		v.depths[pc], v.handlers[pc] = depth, handler
	} else if v.depths[pc] != depth || v.handlers[pc] != handler {
		return fmt.Errorf("it reaches %d with another stack than before", pc)
	}
	return nil
}

// checkOperands returns the number of values that a sound instruction pops.
func (v *flow) checkOperands(in Instr, depth int32) (pops int32, err error) {
	if in.Op >= OpCount {
		return 0, fmt.Errorf("opcode %d is unknown", in.Op)
	}
	info := in.Op.Info()
	if info.Flags&Bound != 0 && v.f.Class == None {
		return 0, fmt.Errorf("%s is outside a class", in.Op)
	}
	if v.isOperand(info.A, in.A, depth-info.pops) && v.isOperand(info.B, in.B, 0) {
		pops = v.program.Pops(in)
		if v.fits(in, pops) {
			return pops, nil
		}
	}
	return 0, fmt.Errorf("%s has a bad operand", in.Op)
}

// fits makes the checks that are particular to an opcode.
func (v *flow) fits(in Instr, pops int32) bool {
	switch in.Op {
	case SetLocal:
		return v.f.Captures == 0 || in.A != v.f.Arity
	case Closure, CallKnown, TailCallKnown:
		class := v.program.Functions[in.A].Class
		return class == None || class == v.f.Class
	case BoundClosure:
		return v.program.Functions[in.A].Class != None
	case Object:
		return len(v.program.Classes[in.A].Parents) == 0
	case UpdateMethod:
		return v.program.UpdatesMethods
	case Pop, Slide:
		return true
	}
	return pops <= MaxFields+1
}

// isOperand is small enough to be inlined, which spares a call for each absent operand.
func (v *flow) isOperand(kind Operand, n, slots int32) bool {
	if kind == OperandNone {
		return n == 0
	}
	return v.inRange(kind, n, slots)
}

func (v *flow) inRange(kind Operand, n, slots int32) bool {
	p := v.program
	switch kind {
	case OperandNumber, OperandTarget:
		return true
	case OperandFlag:
		return n == 0 || n == 1
	case OperandCount:
		return n >= 0 && n <= MaxDepth
	case OperandArguments, OperandSize:
		return n >= 1 && n <= MaxFields
	case OperandField:
		return n >= 0 && n < MaxFields
	case OperandTag:
		return isBlockTag(n)
	case OperandWideTag:
		return n == int32(Tag(n)) && Tag(n).IsWide()
	case OperandSlot:
		return n >= 0 && n < slots
	case OperandCapture:
		return n >= 0 && n < v.f.Captures
	case OperandSwitch:
		return within(n, v.f.Switches)
	case OperandConstant:
		return within(n, p.Constants)
	case OperandGlobal:
		return within(n, p.Globals)
	case OperandFunction:
		return within(n, p.Functions)
	case OperandPrimitive:
		return within(n, p.Primitives)
	case OperandLabel:
		return within(n, p.Labels)
	case OperandClass:
		return within(n, p.Classes)
	case OperandVariable:
		return within(n, p.Classes[v.f.Class].Variables)
	case OperandMethod:
		return within(n, p.Classes[v.f.Class].Methods)
	case OperandSuper:
		return within(n, p.Classes[v.f.Class].Supers)
	default:
		return within(n, operandNames[kind])
	}
}
