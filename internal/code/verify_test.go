package code

import (
	"strings"
	"testing"
)

func TestVerifierRefuses(t *testing.T) {
	unit, leave := Instr{Op: Int}, Instr{Op: Return}
	for _, test := range []struct {
		want string
		code []Instr
	}{
		{"", []Instr{{Try, 4, 0}, unit, {Op: EndTry}, leave, leave}},
		{"", []Instr{{Op: Local}, {JumpIf, 3, 0}, {Op: Loop}, unit, leave}},
		{"no code", nil},
		{"opcode 250", []Instr{{Op: 250}}},
		{"past the end", []Instr{unit}},
		{"pops more", []Instr{{Op: Add}, leave}},
		{"unreachable", []Instr{unit, leave, leave}},
		{"bad operand", []Instr{{Local, 1, 0}, leave}},
		{"bad operand", []Instr{{Const, 0, 0}, leave}},
		{"bad operand", []Instr{{Captured, 0, 0}, leave}},
		{"bad operand", []Instr{unit, {Block, 1, int32(TagClosure)}, leave}},
		{"bad operand", []Instr{unit, {Field, MaxFields, 0}, leave}},
		{"outside a class", []Instr{unit, {Op: Variable}, leave}},
		{"backward", []Instr{{Op: Jump}}},
		{"another stack", []Instr{unit, {JumpIf, 3, 0}, unit, unit, leave}},
		{"another stack", []Instr{unit, {Op: Loop}}},
		{"handler installed", []Instr{{Try, 3, 0}, unit, leave, leave}},
		{"no handler", []Instr{{Op: EndTry}, unit, leave}},
		{"pops more", []Instr{unit, {Try, 5, 0}, {Pop, 1, 0}, {Op: EndTry}, {Op: Jump, A: 5}, leave}},
		{"into a loop", []Instr{unit, {JumpIf, 3, 0}, {Op: Pop}, {Op: Pop}, {Loop, 2, 0}}},
	} {
		f := &Function{Arity: 1, Class: None, Code: test.code, Debug: FunctionDebug{File: None}}
		err := Verify(&Program{Functions: []*Function{f}, Finish: None}, nil)
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%v: got %v, want %q", test.code, err, test.want)
		}
	}
}

func TestVerifierRefusesTables(t *testing.T) {
	for want, p := range map[string]*Program{
		"constant 0":     {Constants: []Constant{{Kind: ConstBlock, Fields: []int32{0}}}},
		"constant 1":     {Constants: []Constant{{}, {Kind: ConstFloats, Fields: []int32{0}}}},
		"listed twice":   {Labels: []string{"m", "m"}},
		"cannot start":   {Inits: []int32{0}},
		"class 0":        {Classes: []*Class{{Supers: []Super{{}}}}},
		"has a bad arit": {Functions: []*Function{{Class: None}}},
	} {
		p.Finish = None
		if err := Verify(p, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
