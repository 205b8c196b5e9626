package interp

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A translator makes one routine, in a single pass over verified bytecode.
type translator struct {
	*routine
	e        *Engine
	program  *code.Program
	f        *code.Function
	form     form
	marks    []mark // by pc
	handling code.Handling

	pc                  int32
	in                  code.Instr
	depth               int32 // before the current instruction
	handler             int32 // the pc of the innermost one, or None
	work                int32 // the most instructions since a safe point or a lookout
	isReached           bool  // whether the instruction before may fall into the current one
	isWithinInstruction bool
	pending             []operand
	// The current instruction began at start, with before pending. state is the index
	// of its frameState, once that is needed.
	start  int32
	before []operand
	state  int32

	jumps    []int32 // the indices of instructions whose field a is still a pc
	switches []int32
	wayBack  *instr  // where a detour ends
	draft    []instr // the memory in which code is gathered, until its length is known
}

// A mark is what is known of a pc.
type mark struct {
	isTarget bool
	isHead   bool // of a loop
	isPoint  bool
	mayHide  bool  // the point may be merged with the instruction before it
	handler  int32 // on arriving by a jump
	work     int32 // likewise
	index    int32 // of the first instruction made from it
}

// translate makes a routine.
func (e *Engine) translate(instance *dispatch.Instance, form form) *routine {
	instance.Function.Load()
	length := len(instance.Function.Code)
	if form == fastForm && length >= longFunction {
		return e.translateLong(instance)
	}
	e.m.Work(translationWork * length)
	e.m.Tables.Translating(instance)
	t := e.newTranslator(instance, form)
	t.translateAll()
	return t.routine
}

func (e *Engine) newTranslator(instance *dispatch.Instance, form form) *translator {
	if e.translator == nil {
		e.translator = &translator{}
	}
	e.translator.open(e, instance, form)
	return e.translator
}

// open starts a routine with its header.
func (t *translator) open(e *Engine, instance *dispatch.Instance, form form) {
	f := instance.Function
	*t = translator{
		routine: &routine{instance: instance, code: t.draft[:0]},
		e:       e, program: e.m.Program, f: f, form: form, handler: code.None, handling: e.m.Program.Handling(f),
		isReached: true,
		marks:     append(t.marks[:0], make([]mark, len(f.Code))...),
		pending:   t.pending[:0], before: t.before[:0], jumps: t.jumps[:0], switches: t.switches[:0],
	}
	t.findTargets()
	if e.debug != nil && (form == fastForm || form == spacedForm) {
		t.findPoints()
	}
	t.code = append(t.code, instr{op: opHeader, a: e.frameBytes(instance), d: f.Arity, state: t.newState(0, nil)})
}

func (t *translator) translateAll() {
	for !t.isAtEnd() {
		t.translateNext()
	}
	t.draft = t.code
	t.code = slices.Clone(t.draft)
	t.finish()
}

func (t *translator) isAtEnd() bool { return int(t.pc) == len(t.f.Code) }

// translateNext translates an instruction, with those that it absorbs.
func (t *translator) translateNext() {
	t.isWithinInstruction = true
	t.begin()
	t.instruction()
	t.isReached = t.f.Code[t.pc].Op.Info().Flags&code.Ends == 0 || t.in.Op == code.Test
	t.pc++
	t.work += t.pc - t.start
	t.isWithinInstruction = false
}

// finish completes the code, which must not move afterwards.
func (t *translator) finish() {
	t.link(t.code[0].state)
	t.fuse()
}

func (t *translator) findTargets() {
	for pc, in := range t.f.Code {
		if in.Op.Info().A == code.OperandTarget {
			t.marks[in.A].isTarget = true
		}
		if in.Op == code.Loop {
			t.marks[in.A].isHead = true
		}
		t.marks[pc].isTarget = t.marks[pc].isTarget || t.form == exactForm
	}
	for i := range t.f.Switches {
		for _, target := range switchTargets(&t.f.Switches[i]) {
			t.marks[target].isTarget = true
		}
	}
}

func switchTargets(table *code.SwitchTable) []int32 {
	return slices.Concat([]int32{table.Default}, table.Ints, table.Tags)
}

// begin starts on the instruction at pc.
func (t *translator) begin() {
	m := &t.marks[t.pc]
	t.in, t.depth = t.f.Code[t.pc], t.f.Depths[t.pc]
	if !t.isReached {
		t.handler, t.pending = m.handler, t.pending[:0]
		t.work = 0
	}
	if m.isTarget {
		t.writeBelow(0)
	}
	if m.isHead {
		t.lookOutBeforeLoop()
	}
	if m.isTarget || m.isPoint {
		t.separateFromPoint()
	}
	m.index = int32(len(t.code))
	t.start = t.pc
	t.before = append(t.before[:0], t.pending...)
	t.state = glueState
	if m.isPoint {
		t.points = append(t.points, point{pc: t.pc, index: m.index, state: t.newState(t.pc, t.pending)})
	}
	if m.isPoint && t.form == spacedForm {
		t.emit(instr{op: opNop})
	}
	if t.form == exactForm {
		t.starts = append(t.starts, m.index)
		t.emit(instr{op: opPause})
	}
	t.countWork(m.work)
}

// ahead returns a later bytecode instruction, if it may be merged with those before.
func (t *translator) ahead(distance int32) (code.Instr, bool) {
	pc := t.pc + distance
	if int(pc) >= len(t.f.Code) || t.marks[pc].isTarget || t.marks[pc].isPoint && !t.marks[pc].mayHide {
		return code.Instr{}, false
	}
	return t.f.Code[pc], true
}

// absorb passes over bytecode instructions that the current one has taken care of.
func (t *translator) absorb(count int32) { t.pc += count }

func (t *translator) newState(pc int32, pending []operand) int32 {
	return t.e.states.add(frameState{
		Frame: machine.Frame{Instance: t.instance, PC: pc},
		depth: t.f.Depths[pc], pending: pending, caught: t.handler,
	})
}

func (t *translator) currentState() int32 {
	if t.state == glueState {
		t.state = t.newState(t.start, t.before)
	}
	return t.state
}

func (t *translator) emit(in instr) {
	if in.state == glueState && mayLeave(in.op) {
		in.state = t.currentState()
	}
	t.e.reach = max(t.e.reach, reachOf(in))
	t.e.m.Reach(t.e.reach)
	t.code = append(t.code, in)
}

// reachOf returns how far past a masked offset an instruction may go, in bytes.
func reachOf(in instr) int {
	switch in.op {
	case opField, opSetField, opSetPlain, opSetPlainTo, opFloatField, opSetFloat:
		return int(in.c) + wordSize
	case opCopySelf:
		return int(fieldOffset(code.FirstVariable + int32(in.n)))
	default:
		return shortString + 2*wordSize
	}
}

// link replaces the pcs of jumps and handlers by places in the routine.
func (t *translator) link(firstState int32) {
	distance := func(from, pc int32) int32 { return (t.marks[pc].index - 1 - from) * instrSize }
	for _, i := range t.jumps {
		t.code[i].a = distance(i, t.code[i].a)
	}
	for n, i := range t.switches {
		for j, pc := range t.tables[n] {
			t.tables[n][j] = distance(i, pc)
		}
	}
	for i := firstState; i < t.e.states.count; i++ {
		s := t.e.states.at(i)
		// A long translation may have been interrupted by others.
		if s.caught != code.None && s.Instance == t.instance {
			s.handler = &t.code[t.marks[s.caught].index-1]
			s.keepsTrace = t.handling.Keeps(s.caught)
		}
	}
}

// instruction translates the current bytecode instruction.
func (t *translator) instruction() {
	switch op := t.in.Op; {
	case op.Info().Flags&code.Runtime != 0, op == code.CanYield:
		t.assisted()
	case op == code.Resume:
		t.switchFiber(instr{op: opResume, n: uint16(t.in.A)})
	case op == code.Yield:
		t.switchFiber(instr{op: opYield})
	case op == code.Opaque: // this engine assumes nothing about any value
	case op == code.CheckIndex, op == code.NumberGet, op == code.NumberSet:
		t.packedInstruction()
	case op == code.Component:
		t.blockInstruction()
	case op <= code.Slide, op == code.Predefined:
		t.slotInstruction()
	case op <= code.Return:
		t.controlInstruction()
	case op <= code.TailCallKnown, op >= code.Send && op <= code.TailSuperSend:
		t.callInstruction()
	case isArithmetic(op):
		t.arithmetic()
	case op == code.Test, op == code.Compare:
		t.comparison()
	case op >= code.Variable:
		t.objectInstruction()
	default:
		t.blockInstruction()
	}
}

func isArithmetic(op code.Op) bool { return op >= code.Add && op <= code.WideConvert }

// assisted leaves the current instruction to assist.
func (t *translator) assisted() {
	in := instr{op: opAssist, d: t.program.Pops(t.in)}
	if t.in.Op.Info().Pushes == 0 {
		in.a = offset(t.depth - in.d)
		t.perform(in)
	} else {
		t.produce(in)
	}
}
