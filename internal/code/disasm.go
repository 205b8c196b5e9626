package code

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Disassemble lists a verified program: its classes, and then its functions
// between their source lines. The library's are left out unless all is set.
func Disassemble(w io.Writer, p *Program, all bool) error {
	lines := make([][]string, len(p.Files))
	for i, file := range p.Files {
		lines[i] = strings.Split(file.Text, "\n")
	}
	var listing strings.Builder
	for i, c := range p.Classes {
		p.listClass(&listing, i, c)
	}
	for i, f := range p.Functions {
		if file := f.Debug.File; file == None {
			p.listFunction(&listing, i, nil)
		} else if all || !p.Files[file].Library {
			p.listFunction(&listing, i, lines[file])
		}
	}
	_, err := io.WriteString(w, listing.String())
	return err
}

func (p *Program) listClass(out *strings.Builder, index int, c *Class) {
	fmt.Fprintf(out, "class %d: %s, parents %d\n", index, className(c), len(c.Parents))
	for i, v := range c.Variables {
		fmt.Fprintf(out, "%6d  %s %s\n", i, choose(v.Anonymous, "captured", choose(v.Mutable, "val mutable", "val")), plain(v.Name))
	}
	for i, m := range c.Methods {
		definition := choose(m.Function == None, "", fmt.Sprint(" = function ", m.Function))
		fmt.Fprintf(out, "%6d  method %s%s%s\n", i, choose(m.Label == None, "private ", ""), plain(m.Name), definition)
	}
	out.WriteByte('\n')
}

func (p *Program) listFunction(out *strings.Builder, index int, lines []string) {
	f := p.Functions[index]
	fmt.Fprintf(out, "function %d: %s, arity %d", index, plain(f.Name), f.Arity)
	if f.Captures > 0 {
		fmt.Fprintf(out, ", captures %d", f.Captures)
	}
	if f.Debug.File != None {
		fmt.Fprintf(out, ", at %s:%d", plain(p.Files[f.Debug.File].Name), f.Debug.Line)
	}
	out.WriteByte('\n')
	var shown int32
	for pc := range int32(len(f.Code)) {
		if place, ok := f.Debug.PlaceAt(pc); ok && place.Line != shown && within(place.Line-1, lines) {
			shown = place.Line
			fmt.Fprintf(out, "; %d | %s\n", shown, plain(strings.TrimSpace(lines[shown-1])))
		}
		fmt.Fprintf(out, "%6d  %s\n", pc, p.FormatInstruction(f, pc))
	}
	out.WriteByte('\n')
}

// FormatInstruction spells one instruction of a verified function.
func (p *Program) FormatInstruction(f *Function, pc int32) string {
	in := f.Code[pc]
	info := in.Op.Info()
	return strings.TrimSpace(fmt.Sprintf("%-16s %s %s", info.Name, p.operand(f, info.A, in.A), p.operand(f, info.B, in.B)))
}

func (p *Program) operand(f *Function, kind Operand, n int32) string {
	var name string
	switch kind {
	case OperandNone:
		return ""
	case OperandSwitch:
		t := &f.Switches[n]
		return fmt.Sprintf("ints from %d %v, tags %v, else %d", t.Low, t.Ints, t.Tags, t.Default)
	case OperandConstant:
		name = p.describeConstant(&p.Constants[n])
	case OperandGlobal:
		name = p.GlobalName(n)
	case OperandFunction:
		name = p.Functions[n].Name
	case OperandPrimitive:
		name = p.Primitives[n].Name
	case OperandLabel:
		name = p.Labels[n]
	case OperandClass:
		name = className(p.Classes[n])
	case OperandVariable:
		name = p.Classes[f.Class].Variables[n].Name
	case OperandMethod:
		name = p.Classes[f.Class].Methods[n].Name
	case OperandSuper:
		c := p.Classes[f.Class]
		name = c.Methods[c.Supers[n].Method].Name
	default:
		if int(kind) < len(operandNames) && within(n, operandNames[kind]) {
			return operandNames[kind][n]
		}
	}
	return choose(name == "", fmt.Sprint(n), fmt.Sprintf("%d (%s)", n, plain(name)))
}

func (p *Program) describeConstant(c *Constant) string {
	switch c.Kind {
	case ConstFloat:
		return strconv.FormatFloat(math.Float64frombits(uint64(c.Bits)), 'g', -1, 64)
	case ConstString:
		return fmt.Sprintf("%.40q", c.Text)
	case ConstBlock:
		return fmt.Sprintf("block of %d, tag %d", len(c.Fields), c.Tag)
	case ConstFloats:
		return fmt.Sprintf("%d floats", len(c.Fields))
	case ConstClosure:
		return "function " + p.Functions[c.Bits].Name
	default:
		return fmt.Sprint(c.Bits)
	}
}

func className(c *Class) string { return choose(c.Name == "", "(object)", plain(c.Name)) }

// plain shortens text from a file, and keeps it from controlling a terminal.
func plain(text string) string {
	const longest = 160
	if len(text) > longest {
		text = text[:longest] + "..."
	}
	return strings.Map(func(r rune) rune { return choose(unicode.IsPrint(r) || r == '\t', r, unicode.ReplacementChar) }, text)
}

func choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
