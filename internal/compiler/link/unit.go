package link

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// unit tracks what has been copied from one compiled unit.
type unit struct {
	*object.Unit
	linker    *Linker
	steps     map[string]int // by the symbols that they define
	required  []bool         // by step
	inits     []int          // required steps that are not yet scheduled
	constants []int32        // their new indices, or None
	firstFile int32          // the new index of the first of its files, or None
	uses      []*unit
}

func (l *Linker) open(compiled *object.Unit) *unit {
	u := &unit{
		Unit: compiled, linker: l, steps: make(map[string]int, len(compiled.Steps)), firstFile: code.None,
		required:  make([]bool, len(compiled.Steps)),
		constants: slices.Repeat([]int32{code.None}, len(compiled.Code.Constants)),
	}
	for i, step := range compiled.Steps {
		if step.Function != code.None {
			u.steps[compiled.Code.Functions[step.Function].Symbol] = i
		}
		for _, global := range step.Defines {
			u.steps[compiled.Code.Globals[global]] = i
		}
	}
	l.units[compiled.Name] = u
	return u
}

func (u *unit) step(symbol string) int {
	index, ok := u.steps[symbol]
	if !ok {
		panic(source.Errorf(source.Span{}, "Cannot link %s: its unit does not define it.", symbol))
	}
	return index
}

func (u *unit) requireSteps() {
	if !u.Library {
		u.sourceFile(0)
	}
	for i, step := range u.Steps {
		if !step.Optional {
			u.require(i)
		}
	}
}

func (u *unit) require(index int) {
	if u.required[index] {
		return
	}
	u.required[index] = true
	l, step := u.linker, u.Steps[index]
	switch {
	case step.Function != code.None:
		u.function(step.Function)
	case step.Constant != code.None:
		l.globals[u.Code.Globals[step.Defines[0]]] = code.Instr{Op: code.Const, A: u.constant(step.Constant)}
	default:
		if _, linked := l.functions[u.Code.Functions[step.Init].Symbol]; linked {
			return
		}
		for _, global := range step.Defines {
			symbol := u.Code.Globals[global]
			l.globals[symbol] = code.Instr{Op: code.Global, A: add(&l.program.Globals, symbol)}
		}
		u.function(step.Init)
		if u.inits = append(u.inits, index); len(u.inits) == 1 {
			u.linker.unscheduled = append(u.linker.unscheduled, u)
		}
	}
}

func (u *unit) flushInits() {
	slices.Sort(u.inits)
	for _, index := range u.inits {
		add(&u.linker.program.Inits, u.function(u.Steps[index].Init))
	}
	u.inits = nil
}

// sourceFile returns the new index of one of the unit's files.
func (u *unit) sourceFile(local int32) int32 {
	if u.firstFile == code.None {
		u.firstFile = int32(len(u.linker.program.Files))
		u.linker.program.Files = append(u.linker.program.Files, u.Code.Files...)
	}
	return u.firstFile + local
}

// note records that u uses the unit of symbol, whose steps must then run first.
func (u *unit) note(symbol string) {
	if used := u.linker.units[object.UnitOf(symbol)]; used != nil && used != u && u.Library && !slices.Contains(u.uses, used) {
		u.uses = append(u.uses, used)
	}
}

// function returns the new index of one of the unit's functions or imports.
func (u *unit) function(local int32) int32 {
	l, original := u.linker, u.Code.Functions[local]
	if len(original.Code) == 0 {
		defer u.note(original.Symbol)
		return l.function(original.Symbol)
	}
	index, ok := l.functions[original.Symbol]
	if !ok {
		copied := *original
		index = add(&l.program.Functions, &copied)
		l.functions[original.Symbol] = index
		l.pending = append(l.pending, func() { u.relocate(&copied) })
	}
	return index
}

func (u *unit) relocate(f *code.Function) {
	u.linker.spendOn(f)
	l := u.linker
	f.Debug.File = u.sourceFile(f.Debug.File)
	if f.Class != code.None {
		f.Class = u.class(f.Class)
	}
	f.Code = slices.Clone(f.Code)
	for pc := range f.Code {
		in := &f.Code[pc]
		if in.Op == code.UpdateMethod {
			l.program.UpdatesMethods = true
		}
		switch in.Op.Info().A {
		case code.OperandConstant:
			in.A = u.constant(in.A)
		case code.OperandFunction:
			in.A = u.function(in.A)
		case code.OperandClass:
			in.A = u.class(in.A)
		case code.OperandLabel:
			in.A = u.label(in.A)
		case code.OperandPrimitive:
			in.A = intern(l.primitives, &l.program.Primitives, u.Code.Primitives[in.A])
		case code.OperandGlobal:
			symbol := u.Code.Globals[in.A]
			read := l.global(symbol)
			if in.A = read.A; in.Op == code.Global {
				in.Op = read.Op
			}
			u.note(symbol)
		default:
		}
	}
}

func (u *unit) label(local int32) int32 {
	return intern(u.linker.labels, &u.linker.program.Labels, u.Code.Labels[local])
}

func (u *unit) class(local int32) int32 {
	l, copied := u.linker, *u.Code.Classes[local]
	index, ok := l.classes[copied.Symbol]
	if ok {
		return index
	}
	l.budget.Spend(constantSteps * len(copied.Methods))
	index = add(&l.program.Classes, &copied)
	l.classes[copied.Symbol] = index
	copied.Methods = slices.Clone(copied.Methods)
	for i := range copied.Methods {
		m := &copied.Methods[i]
		if m.Label != code.None {
			m.Label = u.label(m.Label)
		}
		if m.Function != code.None {
			m.Function = u.function(m.Function)
		}
	}
	return index
}

// constant copies a constant after its fields, with a stack of its own since a
// list may be of any length.
func (u *unit) constant(local int32) int32 {
	for stack := []int32{local}; len(stack) > 0; {
		top := len(stack) - 1
		next := stack[top]
		if u.constants[next] == code.None {
			for _, field := range u.Code.Constants[next].Fields {
				if u.constants[field] == code.None {
					stack = append(stack, field)
				}
			}
			if len(stack) > top+1 {
				continue
			}
			u.constants[next] = u.copyConstant(u.Code.Constants[next])
		}
		stack = stack[:top]
	}
	return u.constants[local]
}

func (u *unit) copyConstant(c code.Constant) int32 {
	u.linker.budget.Spend(constantSteps + len(c.Fields))
	l := u.linker
	if c.Kind == code.ConstClosure {
		function := u.function(int32(c.Bits))
		if _, ok := l.closures[function]; !ok {
			l.closures[function] = add(&l.program.Constants, code.Constant{Kind: c.Kind, Bits: int64(function)})
		}
		return l.closures[function]
	}
	c.Fields = slices.Clone(c.Fields)
	for i, field := range c.Fields {
		c.Fields[i] = u.constants[field]
	}
	return add(&l.program.Constants, c)
}
