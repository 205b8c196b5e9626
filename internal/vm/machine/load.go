package machine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// loadFirst loads the program that the machine starts with, whose constants
// never move.
func (m *Machine) loadFirst(p *code.Program) error {
	var unbound error
	invalid := m.Protect(func() { unbound = m.bindPrimitives(p) }) // its message loads functions
	if err := cmp.Or(invalid, unbound); err != nil {
		return err
	}
	return m.Protect(func() {
		m.Tables.Open(p, m.tableBudget(), m.Engine)
		m.Tables.Meter = &m.Meter
		for e := range code.ExceptionCount {
			m.predefined[e] = m.NewBlockOf(code.TagExtension, m.NewString(e.String()), heap.Int(int64(-1-e)))
		}
		m.OutOfBounds = m.NewBlockOf(0, m.predefined[code.InvalidArgument], m.NewString("index out of bounds"))
		m.DivisionByZero = m.predefined[code.DivisionByZero]
		m.load(p)
		m.staticConstants = len(m.Constants)
		m.Seal()
	})
}

func (m *Machine) tableBudget() int64 {
	if m.Limits.Heap == 0 {
		return defaultTableBudget
	}
	return min(defaultTableBudget, max(m.Limits.Heap/4, minTableBudget))
}

// Extend loads a verified extension of the machine's program. The next Inits to
// run are those that it adds.
func (m *Machine) Extend(p *code.Program) error {
	base := m.Program
	err := m.bindPrimitives(p)
	if err == nil {
		err = m.Protect(func() { m.load(p) })
	}
	if err != nil {
		m.shrinkTo(base)
		return err
	}
	m.NextInit = len(base.Inits)
	m.Extended = true
	return nil
}

// RestartEngine drops all translated code, so that a change to a function, or to which instance a
// closure calls, takes effect. Nothing may be running.
func (m *Machine) RestartEngine() error {
	engine, err := m.newEngine(m)
	if err != nil {
		return err
	}
	m.Engine.Close()
	m.Engine = engine
	m.Tables.ServeEngine(engine)
	return nil
}

// shrinkTo forgets whatever was loaded after p.
func (m *Machine) shrinkTo(p *code.Program) {
	m.Program, m.Tables.Program = p, p
	m.primitives = m.primitives[:len(p.Primitives)]
	m.Constants = m.Constants[:len(p.Constants)]
	m.Globals = m.Globals[:len(p.Globals)]
}

// whereCalled names the first file that calls a primitive, as the end of a message, or returns "".
func whereCalled(p *code.Program, primitive int32) string {
	for i := range p.Functions {
		f := p.LoadedFunction(int32(i))
		calls := slices.ContainsFunc(f.Code, func(in code.Instr) bool { return in.Op == code.Primitive && in.A == primitive })
		if calls && f.Debug.File != code.None && int(f.Debug.File) < len(p.Files) {
			return fmt.Sprintf(" (%s calls it, and omlvm runs no C)", p.Files[f.Debug.File].Name)
		}
	}
	return ""
}

func (m *Machine) bindPrimitives(p *code.Program) error {
	for index := len(m.primitives); index < len(p.Primitives); index++ {
		primitive, err := m.findPrimitive(p, index)
		if err != nil {
			return err
		}
		if m.SamplesCPU {
			primitive = sampled(p.Primitives[index].Name, primitive)
		}
		m.primitives = append(m.primitives, primitive)
	}
	return nil
}

func (m *Machine) findPrimitive(p *code.Program, index int) (Primitive, error) {
	ref := p.Primitives[index]
	primitive, found := m.lookup(ref.Name)
	if !found {
		return primitive, fmt.Errorf("the program needs the external function %q, which is not available%s",
			ref.Name, whereCalled(p, int32(index)))
	}
	if primitive.Arity != ref.Arity {
		return primitive, fmt.Errorf("the program gives %d arguments to the external function %q, which takes %d",
			ref.Arity, ref.Name, primitive.Arity)
	}
	return primitive, nil
}

func (m *Machine) load(p *code.Program) {
	m.Program, m.Tables.Program = p, p
	m.Globals = append(m.Globals, make([]heap.Value, len(p.Globals)-len(m.Globals))...)
	m.Constants = slices.Grow(m.Constants, len(p.Constants)-len(m.Constants))
	for i := len(m.Constants); i < len(p.Constants); i++ {
		m.Constants = append(m.Constants, m.newConstant(&p.Constants[i]))
	}
}

func (m *Machine) newConstant(c *code.Constant) heap.Value {
	switch c.Kind {
	case code.ConstFloat:
		return m.NewWide(code.TagFloat, c.Bits)
	case code.ConstString:
		return m.NewString(c.Text)
	case code.ConstWide:
		return m.NewWide(c.Tag, c.Bits)
	case code.ConstBlock:
		v := m.NewBlock(c.Tag, len(c.Fields))
		for i, field := range c.Fields {
			m.SetField(v, i, m.Constants[field])
		}
		return v
	case code.ConstFloats:
		v := m.NewFloats(len(c.Fields))
		for i, field := range c.Fields {
			m.SetFloatField(v, i, math.Float64frombits(uint64(m.Program.Constants[field].Bits)))
		}
		return v
	case code.ConstClosure:
		return m.NewClosure(m.Tables.InstanceFor(int32(c.Bits), nil))
	default:
		return heap.Int(c.Bits)
	}
}
