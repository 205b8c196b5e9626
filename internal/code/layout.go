package code

// This file is the layout of the packed records of a file, for both directions: those of
// functions, constants and classes, and the debug part.

// head starts a function's record, with what its callers need to know.
func (k *packer) head(f *Function) {
	k.text(&f.Name)
	varint(k, &f.Arity)
	varint(k, &f.Captures)
	varint(k, &f.Class)
	varint(k, &f.Debug.File)
	varint(k, &f.Debug.Line)
	k.flag(&f.Debug.Hidden)
}

// body is the rest of a function's record. The code that it reads is cut from a slab.
func (k *packer) body(f *Function, allCode *slab[Instr]) {
	if k.writing {
		k.writeCode(f.Code)
	} else {
		f.Code = allCode.take(readLength[Instr](k))
		k.readCode(f.Code)
	}
	packLength(k, &f.Switches)
	for i := range f.Switches {
		k.switchTable(&f.Switches[i])
	}
}

// operandCount returns how many of A and B are in a file. An unknown opcode is left to the verifier.
func operandCount(op Op) int {
	switch {
	case op >= OpCount:
		return 0
	case opTable[op].B != OperandNone:
		return 2
	case opTable[op].A != OperandNone:
		return 1
	default:
		return 0
	}
}

// writeCode writes a list of instructions: for each, a byte for its opcode and the operands that it has.
func (k *packer) writeCode(code []Instr) {
	k.writeVarint(int64(len(code)))
	for _, in := range code {
		k.output = append(k.output, byte(in.Op))
		operands := [...]int32{in.A, in.B}
		for _, operand := range operands[:operandCount(in.Op)] {
			k.writeVarint(int64(operand))
		}
	}
}

func (k *packer) readCode(code []Instr) {
	for i := range code {
		in := Instr{Op: Op(k.readByte())}
		count := operandCount(in.Op)
		if count > 0 {
			in.A = narrow[int32](k.readVarint())
		}
		if count > 1 {
			in.B = narrow[int32](k.readVarint())
		}
		code[i] = in
	}
}

func (k *packer) switchTable(t *SwitchTable) {
	varint(k, &t.Low)
	k.numbers(&t.Ints)
	k.numbers(&t.Tags)
	varint(k, &t.Default)
}

// constant is a kind, and the fields that the kind uses.
func (k *packer) constant(c *Constant) {
	varint(k, &c.Kind)
	switch c.Kind {
	case ConstString:
		k.text(&c.Text)
	case ConstWide:
		varint(k, &c.Tag)
		varint(k, &c.Bits)
	case ConstBlock:
		varint(k, &c.Tag)
		k.numbers(&c.Fields)
	case ConstFloats:
		k.numbers(&c.Fields)
	default:
		varint(k, &c.Bits)
	}
}

func (k *packer) class(c *Class) {
	k.text(&c.Name)
	k.text(&c.Symbol)
	packList(k, &c.Variables, func(k *packer, v *ClassVariable) {
		k.text(&v.Name)
		k.flag(&v.Mutable)
		k.flag(&v.Anonymous)
	})
	packList(k, &c.Methods, func(k *packer, m *Method) {
		k.text(&m.Name)
		varint(k, &m.Label)
		varint(k, &m.Function)
	})
	packList(k, &c.Parents, func(k *packer, p *Parent) {
		k.numbers(&p.Variables)
		k.numbers(&p.Concrete)
		k.numbers(&p.Virtual)
	})
	packList(k, &c.Supers, func(k *packer, s *Super) {
		varint(k, &s.Parent)
		varint(k, &s.Method)
	})
}

func readClass(record packer) *Class {
	c := &Class{}
	record.class(c)
	record.end()
	return c
}

// debugPart is the text of each file, and a table with a record for each function.
// Reading it reads none of those records, and returns the table.
func (k *packer) debugPart(p *Program) table {
	for i := range p.Files {
		k.text(&p.Files[i].Text)
	}
	if k.writing {
		writeTable(k, p.Functions, (*packer).debug)
		return table{}
	}
	return k.readTable()
}

func readDebugPart(part string, p *Program) table {
	k := packer{input: part}
	records := k.debugPart(p)
	k.end()
	require(records.count() == len(p.Functions), "its debug information is for another number of functions")
	return records
}

// debug is a function's record in the debug part. Positions are relative to the place before.
func (k *packer) debug(f *Function) {
	k.text(&f.Symbol)
	packLength(k, &f.Debug.Places)
	previous := Place{Line: f.Debug.Line}
	for i := range f.Debug.Places {
		place := &f.Debug.Places[i]
		k.relative(&place.PC, previous.PC)
		k.relative(&place.Line, previous.Line)
		varint(k, &place.Column)
		k.relative(&place.Start, previous.Start)
		k.relative(&place.End, place.Start)
		k.flag(&place.Stop)
		previous = *place
	}
	packLength(k, &f.Debug.Locals)
	for i := range f.Debug.Locals {
		local := &f.Debug.Locals[i]
		k.text(&local.Name)
		k.relative(&local.Binder, previous.Start)
		varint(k, &local.From)
		varint(k, &local.To)
		varint(k, &local.Home)
		varint(k, &local.Index)
		k.flag(&local.Cell)
	}
}

func readDebug(record packer, f *Function) {
	record.debug(f)
	record.end()
}
