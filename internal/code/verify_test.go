package code

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// The functions of the sound program.
const (
	entryPoint int32 = iota // of no class
	capturing               // of no class, with one capture
	baseMethod              // of class 0
	heirMethod              // of class 1, with one capture
	twoArguments
	soundFunctions
)

// soundProgram returns a program that has something in each table. Each test breaks one
// thing in it, so that only one check can refuse it.
func soundProgram() *Program {
	function := func(arity, captures, class int32) *Function {
		return &Function{Arity: arity, Captures: captures, Class: class, Code: []Instr{{Op: Int}, {Op: Return}}, Debug: FunctionDebug{File: None}}
	}
	p := &Program{
		Functions: []*Function{function(1, 0, None), function(1, 1, None), function(1, 0, 0), function(1, 1, 1), function(2, 0, None)},
		Constants: []Constant{{Kind: ConstFloat}, {Kind: ConstString}},
		Globals:   []string{"g"}, Labels: []string{"m"}, Primitives: []PrimitiveRef{{"p", 0}},
		Classes: []*Class{
			{Methods: []Method{{"m", 0, baseMethod}, {"n", None, entryPoint}}},
			{
				Variables: []ClassVariable{{Name: "x"}}, Methods: []Method{{"m", 0, None}},
				Parents: []Parent{{Variables: []int32{0}, Concrete: []int32{0}, Virtual: []int32{0}}}, Supers: []Super{{}},
			},
		},
		Files: []File{{Text: "0123456789"}, {Library: true}},
		Inits: []int32{entryPoint}, Finish: entryPoint,
		Interface: &Interface{
			Accessor: entryPoint, Exports: []Export{{Name: "e"}}, Imports: []Export{{Name: "i"}},
			Types: []Type{{Kind: IntType}}, Records: []Record{{Params: []int32{0}, Labels: []string{"l"}, Fields: []int32{0}}},
		},
	}
	p.Functions[heirMethod].Debug = FunctionDebug{
		Places: []Place{{PC: 0, End: 10}, {PC: 1}},
		Locals: []LocalName{{Home: InSlot, Index: 2, To: 2}, {Home: InClosure}, {Home: InVariable}},
	}
	return p
}

// accepted is the error expected of a change that leaves the program sound.
const accepted = ""

type change struct {
	name  string
	apply func(*Program)
}

// expect checks the verdict on the sound program after each change.
func expect(t *testing.T, want string, changes ...change) {
	t.Helper()
	for _, c := range changes {
		p := soundProgram()
		c.apply(p)
		if err := Verify(p, nil); (err == nil) != (want == accepted) || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", c.name, err, want)
		}
		file := Encode(p)
		_, whole := Decode(file)
		if _, onDemand := OpenAndLoadAll(file); (whole == nil) != (onDemand == nil) || whole != nil && !errors.Is(onDemand, ErrInvalid) {
			t.Errorf("%s: its file gives %v when read whole, and %v on demand", c.name, whole, onDemand)
		}
	}
}

func TestVerifierChecksFunctionsAndEntryPoints(t *testing.T) {
	expect(t, accepted,
		change{"nothing", func(*Program) {}},
		change{"no finish", func(p *Program) { p.Finish = None }},
		change{"the greatest sizes", func(p *Program) {
			p.Functions[capturing].Arity, p.Functions[capturing].Captures = MaxFields, MaxFields-1
			p.Primitives[0].Arity = MaxFields
		}})
	expect(t, "bad arity, capture count or class",
		change{"arity 0", func(p *Program) { p.Functions[capturing].Arity = 0 }},
		change{"a large arity", func(p *Program) { p.Functions[capturing].Arity = MaxFields + 1 }},
		change{"negative captures", func(p *Program) { p.Functions[capturing].Captures = -1 }},
		change{"many captures", func(p *Program) { p.Functions[capturing].Captures = MaxFields }},
		change{"no such class", func(p *Program) { p.Functions[capturing].Class = 2 }},
		change{"a negative class", func(p *Program) { p.Functions[capturing].Class = -2 }})
	expect(t, `primitive "p" has a bad arity`,
		change{"negative", func(p *Program) { p.Primitives[0].Arity = -1 }},
		change{"large", func(p *Program) { p.Primitives[0].Arity = MaxFields + 1 }})
	expect(t, "listed twice", change{"a label", func(p *Program) { p.Labels = []string{"m", "n", "m"} }})
	for name, f := range map[string]int32{"absent": soundFunctions, "capturing": capturing, "a method": baseMethod, "of arity 2": twoArguments} {
		expect(t, "cannot start", change{name, func(p *Program) { p.Inits = append(p.Inits, f) }})
		expect(t, "cannot finish", change{name, func(p *Program) { p.Finish = f }})
		expect(t, "bad accessor", change{name, func(p *Program) { p.Interface.Accessor = f }})
	}
}

func TestAnUpdateOfAMethodMustBeDeclared(t *testing.T) {
	updating := func(isDeclared bool) change {
		return change{"an update", func(p *Program) {
			p.Functions[entryPoint].Code = []Instr{{Op: Int}, {Op: Int}, {Op: UpdateMethod}, {Op: Return}}
			p.UpdatesMethods = isDeclared
		}}
	}
	expect(t, accepted, updating(true))
	expect(t, "update_method has a bad operand", updating(false))
}

func TestVerifierChecksConstants(t *testing.T) {
	adding := func(name string, c Constant) change {
		return change{name, func(p *Program) { p.Constants = append(p.Constants, c) }}
	}
	float, text := []int32{0}, []int32{1}
	expect(t, accepted,
		adding("max_int", Constant{Kind: ConstInt, Bits: math.MaxInt64 >> 1}),
		adding("an int32", Constant{Kind: ConstWide, Tag: TagInt32, Bits: math.MinInt32}),
		adding("an int64", Constant{Kind: ConstWide, Tag: TagInt64, Bits: math.MaxInt64}),
		adding("the empty array", Constant{Kind: ConstBlock}),
		adding("a lazy value", Constant{Kind: ConstBlock, Tag: TagLazy, Fields: text}),
		adding("a forced one", Constant{Kind: ConstBlock, Tag: TagForward, Fields: text}),
		adding("floats", Constant{Kind: ConstFloats, Fields: float}),
		adding("a closure", Constant{Kind: ConstClosure, Bits: int64(twoArguments)}))
	expect(t, "constant 2 is malformed",
		adding("an unknown kind", Constant{Kind: ConstClosure + 1}),
		adding("a cycle", Constant{Kind: ConstBlock, Fields: []int32{2}}),
		adding("an integer of 64 bits", Constant{Kind: ConstInt, Bits: 1 << 62}),
		adding("a box with another tag", Constant{Kind: ConstWide, Tag: TagFloat}),
		adding("an int32 of 33 bits", Constant{Kind: ConstWide, Tag: TagInt32, Bits: 1 << 31}),
		adding("an empty block with a tag", Constant{Kind: ConstBlock, Tag: 1}),
		adding("a forged closure", Constant{Kind: ConstBlock, Tag: TagClosure, Fields: text}),
		adding("no floats", Constant{Kind: ConstFloats}),
		adding("floats that are not", Constant{Kind: ConstFloats, Fields: text}),
		adding("a closure without its captures", Constant{Kind: ConstClosure, Bits: int64(capturing)}),
		adding("an index that wraps down", Constant{Kind: ConstClosure, Bits: 1 << 32}),
		adding("an index that wraps up", Constant{Kind: ConstClosure, Bits: -1 << 32}))
}

func TestVerifierChecksClasses(t *testing.T) {
	heir := func(name string, apply func(*Class)) change {
		return change{name, func(p *Program) { apply(p.Classes[1]) }}
	}
	expect(t, accepted, heir("the greatest sizes", func(c *Class) {
		c.Variables, c.Parents = make([]ClassVariable, MaxFields-FirstVariable), make([]Parent, MaxFields)
	}))
	expect(t, `class 1 ("") is malformed`,
		heir("many variables", func(c *Class) { c.Variables = make([]ClassVariable, MaxFields-FirstVariable+1) }),
		heir("many parents", func(c *Class) { c.Parents = make([]Parent, MaxFields+1) }),
		heir("no such label", func(c *Class) { c.Methods[0].Label = 1 }),
		heir("no such function", func(c *Class) { c.Methods[0].Function = soundFunctions }),
		heir("a method that captures", func(c *Class) { c.Methods[0].Function = heirMethod }),
		heir("another class's method", func(c *Class) { c.Methods[0].Function = baseMethod }),
		heir("no such variable", func(c *Class) { c.Parents[0].Variables[0] = 1 }),
		heir("no such concrete method", func(c *Class) { c.Parents[0].Concrete[0] = 1 }),
		heir("no such virtual method", func(c *Class) { c.Parents[0].Virtual[0] = 1 }),
		heir("super of no parent", func(c *Class) { c.Supers[0].Parent = 1 }),
		heir("super of no method", func(c *Class) { c.Supers[0].Method = 1 }))
}

func TestVerifierChecksDebugInformation(t *testing.T) {
	debug := func(name string, apply func(*FunctionDebug)) change {
		return change{name, func(p *Program) { apply(&p.Functions[heirMethod].Debug) }}
	}
	expect(t, accepted, debug("a library's file, which has no text", func(d *FunctionDebug) { d.File = 1 }))
	expect(t, "source file is not listed",
		debug("no such file", func(d *FunctionDebug) { d.File = 2 }),
		debug("places in no file", func(d *FunctionDebug) { d.File = None }))
	expect(t, "position is out of range",
		debug("out of order", func(d *FunctionDebug) { d.Places[1].PC = 0 }),
		debug("past the code", func(d *FunctionDebug) { d.Places[1].PC = 2 }),
		debug("a negative line", func(d *FunctionDebug) { d.Places[0].Line = -1 }),
		debug("a negative column", func(d *FunctionDebug) { d.Places[0].Column = -1 }),
		debug("a negative start", func(d *FunctionDebug) { d.Places[0].Start = -1 }),
		debug("an end before the start", func(d *FunctionDebug) { d.Places[1].Start = 1 }),
		debug("past the text", func(d *FunctionDebug) { d.Places[0].End = 11 }))
	expect(t, `variable "" is out of range`,
		debug("a scope before the code", func(d *FunctionDebug) { d.Locals[0].From = -1 }),
		debug("a reversed scope", func(d *FunctionDebug) { d.Locals[1].From = 1 }),
		debug("a scope past the code", func(d *FunctionDebug) { d.Locals[0].To = 3 }),
		debug("a negative slot", func(d *FunctionDebug) { d.Locals[0].Index = -1 }),
		debug("a slot above the frame", func(d *FunctionDebug) { d.Locals[0].Index = 3 }),
		debug("a negative capture", func(d *FunctionDebug) { d.Locals[1].Index = -1 }),
		debug("no such capture", func(d *FunctionDebug) { d.Locals[1].Index = 1 }),
		debug("no such instance variable", func(d *FunctionDebug) { d.Locals[2].Index = 1 }),
		debug("an unknown home", func(d *FunctionDebug) { d.Locals[0].Home = 100 }),
		change{"an instance variable of no class", func(p *Program) { p.Functions[heirMethod].Class = None }})
}

func TestVerifierChecksTheInterface(t *testing.T) {
	changing := func(name string, apply func(*Interface)) change {
		return change{name, func(p *Program) { apply(p.Interface) }}
	}
	adding := func(name string, kind TypeKind, args int, labels ...string) change {
		return changing(name, func(in *Interface) {
			in.Types = append(in.Types, Type{Kind: kind, Args: make([]int32, args), Labels: labels})
		})
	}
	expect(t, accepted,
		change{"no interface", func(p *Program) { p.Interface = nil }},
		changing("no exports", func(in *Interface) { in.Exports, in.Accessor = nil, None }),
		adding("a function", FunctionType, 2), adding("a pair", TupleType, 2), adding("a record", RecordType, 1),
		adding("a closed object", ObjectType, 1, "m"), adding("an open object", ObjectType, 2, "m"),
		adding("a list", ListType, 1), adding("another type", OtherType, 3))
	expect(t, "no type",
		changing("an export", func(in *Interface) { in.Exports[0].Type = 1 }),
		changing("an import", func(in *Interface) { in.Imports[0].Type = 1 }),
		changing("a constant", func(in *Interface) { in.Constants = []Export{{Type: 1}} }))
	expect(t, "the exception",
		changing("no such global", func(in *Interface) { in.Exceptions = []DeclaredException{{Global: 99}} }),
		changing("no such argument", func(in *Interface) { in.Exceptions = []DeclaredException{{Args: []int32{1}}} }))
	expect(t, "not a closed object type",
		changing("no such object type", func(in *Interface) { in.ObjectTypes = []int32{1} }),
		changing("not an object type", func(in *Interface) { in.ObjectTypes = []int32{0} }))
	expect(t, "record 0 of the interface",
		changing("a parameter", func(in *Interface) { in.Records[0].Params[0] = 1 }),
		changing("a field", func(in *Interface) { in.Records[0].Fields[0] = 1 }),
		changing("no label", func(in *Interface) { in.Records[0].Labels = nil }),
		changing("no fields", func(in *Interface) { in.Records[0] = Record{} }))
	expect(t, "record 0 of the interface",
		changing("unboxed and flat", func(in *Interface) { in.Records[0].Unboxed, in.Records[0].Flat = true, true }),
		changing("unboxed with two fields", func(in *Interface) {
			in.Records[0] = Record{Labels: []string{"a", "b"}, Fields: []int32{0, 0}, Unboxed: true}
		}))
	expect(t, "more than 1048576 types", changing("too many", func(in *Interface) { in.Types = make([]Type, MaxTypes+1) }))
	declaring := func(name string, v Variant) change {
		return changing(name, func(in *Interface) { in.Variants = []Variant{v} })
	}
	block := []Constructor{{Name: "A", Args: []int32{0}}}
	expect(t, "", declaring("every tag", Variant{Constructors: slices.Repeat(block, int(MaxDataTag)+1)}))
	expect(t, "variant 0 of the interface",
		declaring("a tag past those of data", Variant{Constructors: slices.Repeat(block, int(MaxDataTag)+2)}),
		declaring("a parameter", Variant{Params: []int32{1}}),
		declaring("an argument", Variant{Constructors: []Constructor{{Args: []int32{1}}}}),
		declaring("a label too many", Variant{Constructors: []Constructor{{Labels: []string{"a"}}}}),
		declaring("unboxed and empty", Variant{Unboxed: true}),
		declaring("unboxed and constant", Variant{Unboxed: true, Constructors: []Constructor{{Name: "A"}}}))
	tagged := func(name string, labels []string, args int, flags ...TagFlags) change {
		return changing(name, func(in *Interface) {
			in.Types = append(in.Types, Type{Kind: TagsType, Labels: labels, Args: make([]int32, args), Tags: flags})
		})
	}
	expect(t, "", tagged("two tags", []string{"A", "B"}, 2, 0, TagHasArgument|TagIsOptional))
	expect(t, "type 1 of the interface",
		tagged("a tag twice", []string{"A", "A"}, 2, 0, 0),
		tagged("a tag with no type", []string{"A"}, 0, 0),
		tagged("a tag with no flags", []string{"A"}, 1),
		tagged("an unknown flag", []string{"A"}, 1, tagFlagsEnd),
		changing("no such variant", func(in *Interface) { in.Types = append(in.Types, Type{Kind: VariantType}) }),
		adding("an unknown kind", typeKindCount, 0), adding("a function", FunctionType, 1), adding("a tuple", TupleType, 1),
		adding("a record", RecordType, 0), adding("few methods", ObjectType, 0, "m"), adding("many methods", ObjectType, 3, "m"),
		adding("a list", ListType, 0), adding("an integer", IntType, 1),
		changing("no such argument", func(in *Interface) { in.Types = append(in.Types, Type{Kind: ListType, Args: []int32{2}}) }),
		changing("no such record", func(in *Interface) { in.Types = append(in.Types, Type{Kind: RecordType, Record: 1}) }))
}

// running gives a function some code. The change is named by the numbers of its last instructions.
func running(function int32, code []Instr, switches ...SwitchTable) change {
	var name []string
	for _, in := range code[max(len(code)-8, 0):] {
		name = append(name, fmt.Sprint(int(in.Op), in.A, in.B))
	}
	return change{strings.Join(name, "; "), func(p *Program) {
		f := p.Functions[function]
		f.Code, f.Switches, f.Debug = code, switches, FunctionDebug{File: None}
	}}
}

// using runs one instruction in heirMethod, above so many values and the two of its entry.
func using(values int, in Instr) change {
	code := append(slices.Repeat([]Instr{{Op: Int}}, values), in)
	if in.Op.Info().Flags&Ends == 0 {
		code = append(code, Instr{Op: Int}, Instr{Op: Return})
	}
	return running(heirMethod, code)
}

func TestVerifierChecksTheRangeOfEachOperand(t *testing.T) {
	// Each row is an instruction, and the least and the greatest A that it may have.
	for _, row := range []struct {
		op          Op
		values      int
		least, most int32
	}{
		{Add, 2, 0, 0},
		{StringGet, 2, 0, 1},
		{ParentBinding, 1, 0, MaxDepth},
		{Call, MaxFields + 1, 1, MaxFields},
		{Reserve, 0, 1, MaxFields},
		{MutableField, 1, 0, MaxFields - 1},
		{NumberGet, 2, FormatInt8, FormatFloat64},
		{WideOfInt, 1, int32(TagInt64), int32(TagNativeint)},
		{Local, 1, 0, 2},
		{SetLocal, 2, 0, 2},
		{Captured, 0, 0, 0},
		{Const, 0, 0, 1},
		{Global, 0, 0, 0},
		{Closure, 0, 0, soundFunctions - 1},
		{Primitive, 0, 0, 0},
		{HasMethod, 1, 0, 0},
		{Shape, 1, 0, 1},
		{Variable, 1, 0, 0},
		{SelfSend, 1, 0, 0},
		{SuperSend, 1, 0, 0},
		{Predefined, 0, 0, int32(ExceptionCount) - 1},
		{Raise, 1, RaiseFresh, RaiseNoTrace},
	} {
		with := func(a int32) change { return using(row.values, Instr{Op: row.op, A: a}) }
		expect(t, accepted, with(row.least), with(row.most))
		expect(t, row.op.String()+" has a bad operand", with(row.least-1), with(row.most+1))
	}
	expect(t, accepted, using(0, Instr{Op: Int, A: math.MinInt32}), using(1, Instr{Block, 1, int32(TagForward)}))
	expect(t, "bad operand",
		using(1, Instr{Block, 1, -1}),
		using(1, Instr{Block, 1, int32(TagClosure)}),
		using(1, Instr{Op: WideOfInt, A: 1<<16 + int32(TagInt64)}),
		using(1, Instr{Op: Switch}))
}

func TestVerifierChecksWhatIsParticularToAnOpcode(t *testing.T) {
	unit, leave := Instr{Op: Int}, Instr{Op: Return}
	expect(t, accepted,
		using(1, Instr{Op: Closure, A: heirMethod}),
		using(1, Instr{Op: BoundClosure, A: baseMethod}),
		using(0, Instr{Op: Object}),
		using(MaxFields+2, Instr{Op: Pop, A: MaxFields + 2}),
		using(MaxFields+1, Instr{Op: Send, B: MaxFields}),
		// A function that captures nothing has no closure in the slot after its parameters.
		running(entryPoint, []Instr{unit, unit, {Op: SetLocal, A: 1}, leave}))
	expect(t, "bad operand",
		using(1, Instr{Op: SetLocal, A: 1}), // the closure's slot
		using(0, Instr{Op: Closure, A: baseMethod}),
		using(1, Instr{Op: CallKnown, A: baseMethod}),
		using(1, Instr{Op: TailCallKnown, A: baseMethod}),
		using(1, Instr{Op: BoundClosure, A: entryPoint}),
		using(1, Instr{Op: Object, A: 1}), // a class with a parent
		using(MaxFields+2, Instr{Op: Send, B: MaxFields + 1}))
	expect(t, "outside a class", running(entryPoint, []Instr{{Op: NewObject}, leave}))
	expect(t, "is unknown", running(entryPoint, []Instr{{Op: OpCount}}))
}

func TestVerifierChecksTheFlowOfControl(t *testing.T) {
	unit, leave, nothing, choose := Instr{Op: Int}, Instr{Op: Return}, Instr{Op: Pop}, Instr{Op: Switch}
	code := func(instrs ...Instr) change { return running(entryPoint, instrs) }
	to := func(op Op, target int32) Instr { return Instr{Op: op, A: target} }
	switching := func(table SwitchTable) change { return running(entryPoint, []Instr{unit, choose, unit, leave}, table) }
	tags := func(n int) []int32 { return slices.Repeat([]int32{2}, n) }
	expect(t, accepted,
		code(to(Try, 7), to(Try, 6), Instr{Op: EndTry}, Instr{Op: EndTry}, unit, leave, Instr{Op: Raise}, leave),
		code(nothing, unit, to(JumpIf, 4), to(Loop, 1), to(Loop, 0)),
		switching(SwitchTable{Ints: []int32{2}, Tags: tags(int(MaxDataTag) + 1), Default: 2}),
		using(MaxDepth-4, unit))
	expect(t, "no code", code())
	expect(t, "unreachable", code(unit, leave, leave))
	expect(t, "frame has more than", using(MaxDepth-3, unit))
	expect(t, "pops more",
		code(leave),
		code(unit, to(Try, 5), Instr{Op: Pop, A: 1}, Instr{Op: EndTry}, to(Jump, 5), leave))
	expect(t, "handler installed", code(to(Try, 3), unit, leave, leave))
	expect(t, "no handler", code(Instr{Op: EndTry}, unit, leave))
	expect(t, "another stack",
		code(unit, to(JumpIf, 3), unit, unit, leave),
		code(unit, to(Loop, 0)),
		code(unit, to(JumpIf, 3), to(Try, 5), unit, Instr{Op: Raise}, leave)) // only the handlers differ
	expect(t, "backward or past the end",
		code(unit), code(to(Jump, 0)), code(to(Jump, 1)), code(to(Try, 0), unit, leave),
		switching(SwitchTable{Ints: []int32{1}, Default: 2}),
		switching(SwitchTable{Tags: []int32{4}, Default: 2}),
		switching(SwitchTable{Ints: []int32{2}, Default: 0}))
	expect(t, "loops do not nest",
		code(to(Loop, -1)),
		code(to(Loop, 1), unit, leave),
		code(nothing, unit, to(JumpIf, 4), to(Loop, 0), to(Loop, 1)))
	expect(t, "into a loop", code(unit, to(JumpIf, 3), nothing, nothing, to(Loop, 2)))
	expect(t, "not constructors", switching(SwitchTable{Tags: tags(int(MaxDataTag) + 2), Default: 2}))
	expect(t, "table is unused", running(entryPoint, []Instr{unit, leave}, SwitchTable{}))
	expect(t, "table is shared",
		running(entryPoint, []Instr{unit, unit, to(JumpIf, 4), choose, choose, unit, leave}, SwitchTable{Default: 5}))
}

func TestVerifierChecksWhatAnExtensionAdds(t *testing.T) {
	for want, extend := range map[string]func(*Program){
		accepted:       func(p *Program) { p.Labels = append(p.Labels, "n") },
		"listed twice": func(p *Program) { p.Labels = append(p.Labels, "m") },
		"no code":      func(p *Program) { p.Functions = append(p.Functions, &Function{Arity: 1, Class: None}) },
		"constant 2":   func(p *Program) { p.Constants = append(p.Constants, Constant{Kind: ConstFloats}) },
		"class 2":      func(p *Program) { p.Classes = append(p.Classes, &Class{Supers: []Super{{}}}) },
	} {
		extension := soundProgram()
		extend(extension)
		if err := Verify(extension, soundProgram()); (err == nil) != (want == accepted) || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryInstructionKeepsItsOperandsInAFile(t *testing.T) {
	f := &Function{}
	for op := range OpCount {
		a, b := choose[int32](op.Info().A == OperandNone, 0, math.MinInt32), choose[int32](op.Info().B == OperandNone, 0, 1)
		f.Code = append(f.Code, Instr{op, a, b})
	}
	p, err := Unmarshal(string(Marshal(&Program{Functions: []*Function{f}})))
	if err != nil || !slices.Equal(p.Functions[0].Code, f.Code) {
		t.Errorf("the code changes on a round trip: %v", err)
	}
}
