package confinement

import (
	"fmt"
	"slices"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// A probe is some code, and operands on which it is well typed.
type probe struct {
	op code.Op // the opcode that it stands for
	// body starts with the operands on the stack, the first on top. Its jumps count
	// from its own start.
	body      []code.Instr
	operands  []operand
	primitive string // the name of primitive 0
	// mayFault says that the operands lie about their size.
	mayFault bool
}

func (p probe) String() string {
	if p.primitive != "" {
		return p.primitive
	}
	return fmt.Sprint(p.body)
}

func ins(op code.Op, immediates ...int32) code.Instr {
	immediates = append(immediates, 0, 0)
	return code.Instr{Op: op, A: immediates[0], B: immediates[1]}
}

// The functions of a probe's program.
const (
	identity  int32 = iota // fun x -> x
	pairOf                 // fun x y -> x, y
	capturing              // fun _ -> its capture
	yielding               // fun _ -> yield its capture
	getter                 // method get = x
	adder                  // method add y = x, y
	subject                // the probe, as a function of its operands

	inLoop    // calls subject in a loop, out of which its reads may be hoisted
	onGlobals // calls subject on globals, which an engine may take for constants
)

// The classes: base has the variables x and y, and heir inherits from it.
const (
	base int32 = iota
	heir
)

// The labels of the methods. They are in different buckets of the table.
const (
	getLabel, addLabel = 1, 35
	labelCount         = 40
)

func function(arity, captures, class int32, body ...code.Instr) *code.Function {
	return &code.Function{Arity: arity, Captures: captures, Class: class, Code: body, Debug: code.FunctionDebug{File: code.None}}
}

// pushing returns op 0, op 1 and so on, once for each operand.
func pushing(op code.Op, n int32) (body []code.Instr) {
	for i := range n {
		body = append(body, ins(op, i))
	}
	return body
}

// arity counts a unit for a probe that has no operands.
func (p probe) arity() int32 { return int32(max(len(p.operands), 1)) }

// subjectFunction runs the body after a prelude, and then after pushing the operands.
func (p probe) subjectFunction(prelude []code.Instr) *code.Function {
	body := slices.Concat(prelude, pushing(code.Local, int32(len(p.operands))))
	start := int32(len(body))
	f := function(p.arity(), 0, heir)
	for i, in := range p.body {
		if in.Op.Info().A == code.OperandTarget {
			in.A += start
		}
		if next := start + int32(i) + 1; in.Op == code.Switch {
			// Three cases of two instructions follow.
			f.Switches = []code.SwitchTable{{Ints: []int32{next, next + 2}, Tags: []int32{next + 2, next}, Default: next + 4}}
		}
		body = append(body, in)
	}
	f.Code = body
	return f
}

func (p probe) loopFunction() *code.Function {
	const turns, head = 3, 2
	n := p.arity()
	result, counter := n, n+1
	return function(n, 0, heir, slices.Concat(
		[]code.Instr{ins(code.Int), ins(code.Int, turns)},
		pushing(code.Local, n),
		[]code.Instr{
			ins(code.CallKnown, subject), ins(code.SetLocal, result),
			ins(code.Int, 1), ins(code.Local, counter), ins(code.Sub), ins(code.SetLocal, counter),
			ins(code.Local, counter), ins(code.JumpIfNot, head+n+9), ins(code.Loop, head),
			ins(code.Local, result), ins(code.Return),
		})...)
}

func (p probe) program(t *testing.T, prelude ...code.Instr) *code.Program {
	t.Helper()
	leave, n := ins(code.Return), p.arity()
	variables := []code.ClassVariable{{Name: "x", Mutable: true}, {Name: "y"}}
	program := &code.Program{
		Finish:  code.None,
		Globals: make([]string, n),
		Functions: []*code.Function{
			identity:  function(1, 0, code.None, ins(code.Local), leave),
			pairOf:    function(2, 0, code.None, ins(code.Local), ins(code.Local, 1), ins(code.Block, 2), leave),
			capturing: function(1, 1, code.None, ins(code.Captured), leave),
			yielding:  function(1, 1, code.None, ins(code.Captured), ins(code.Yield), leave),
			getter:    function(1, 0, base, ins(code.Local), ins(code.Variable), leave),
			adder:     function(2, 0, base, ins(code.Local), ins(code.Local, 1), ins(code.Variable), ins(code.Block, 2), leave),
			subject:   p.subjectFunction(prelude),
			inLoop:    p.loopFunction(),
			onGlobals: function(1, 0, heir, append(pushing(code.Global, n), ins(code.CallKnown, subject), leave)...),
		},
		Classes: []*code.Class{
			base: {Variables: variables, Methods: []code.Method{
				{Name: "get", Label: getLabel, Function: getter}, {Name: "add", Label: addLabel, Function: adder},
			}},
			heir: {
				Variables: variables,
				Methods:   []code.Method{{Name: "get", Label: getLabel, Function: code.None}, {Name: "add", Label: addLabel, Function: code.None}},
				Parents:   []code.Parent{{Variables: []int32{0, 1}, Concrete: []int32{0, 1}}},
				Supers:    []code.Super{{}},
			},
		},
	}
	program.UpdatesMethods = true
	for i := range labelCount {
		program.Labels = append(program.Labels, fmt.Sprint("label", i))
	}
	if primitive, found := prim.Lookup(p.primitive); found {
		program.Primitives = []code.PrimitiveRef{{Name: p.primitive, Arity: primitive.Arity}}
	}
	if err := code.Verify(program, nil); err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return program
}
