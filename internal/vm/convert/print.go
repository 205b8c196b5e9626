package convert

// This file prints a value on one line, as the toplevel does and within its limits. Package
// show does the same from the compiler's types, which a Go host does not link.

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/literal"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

const (
	printedDepth = 100
	printedParts = 300 // which also bounds the bytes of a string
	printedName  = 100

	ellipsis = "..."
	cycle    = "<cycle>"
	abstract = "<abstr>" // also for a value that does not have the shape of its type
)

// Print returns v, of type t, in ML's syntax. It never collects, and takes no steps.
func (c *Converter) Print(v heap.Value, t *Type) string {
	p := printer{Converter: c, partsLeft: printedParts, inside: map[heap.Value]bool{}}
	return p.value(part{word: v, typ: t}, 0).text
}

type printer struct {
	*Converter
	partsLeft int
	inside    map[heap.Value]bool // the blocks whose parts are being printed
}

// A part is a value to print.
type part struct {
	word heap.Value
	typ  *Type
	flat bool // word is the bits of a float
}

// as returns the same word under another type.
func (x part) as(t *Type) part { return part{word: x.word, typ: t, flat: x.flat} }

// A phrase is a printed value.
type phrase struct {
	text     string
	compound bool // it needs parentheses as the argument of a constructor
}

func (ph phrase) asArgument() string {
	if ph.compound {
		return "(" + ph.text + ")"
	}
	return ph.text
}

func number(text string) phrase { return phrase{text, text[0] == '-' || text == "neg_infinity"} }

// identifier keeps a name from a forged file from flooding or controlling a terminal.
func identifier(name string) string {
	quoted := literal.String(name[:min(len(name), printedName)], true)
	return quoted[1 : len(quoted)-1]
}

func (p *printer) value(x part, depth int) phrase {
	if x.flat || x.word.IsInt() {
		return p.unwrapped(x, depth)
	}
	if p.inside[x.word] && p.partsLeft > 0 {
		p.partsLeft--
		return phrase{text: cycle}
	}
	p.inside[x.word] = true
	defer delete(p.inside, x.word)
	return p.unwrapped(x, depth)
}

// unwrapped prints a value that may be the very word that encloses it, under another type.
func (p *printer) unwrapped(x part, depth int) phrase {
	p.partsLeft--
	if p.partsLeft < 0 || depth > printedDepth || x.typ.resolved().isOvergrown() {
		return phrase{text: ellipsis}
	}
	v, t := x.word, x.typ.resolved()
	if x.flat && !t.isUnboxed() {
		return number(literal.Float(math.Float64frombits(uint64(v))))
	}
	switch t.kind {
	case code.TypeVariable, code.MethodVariable, rigidVariable:
		return phrase{text: "<poly>"}
	case code.FunctionType:
		return phrase{text: "<fun>"}
	case code.ObjectType:
		return phrase{text: "<obj>"}
	case code.OptionType:
		return p.option(v, t, depth)
	case code.ListType:
		return phrase{text: p.list(v, t.args[0], depth)}
	case code.ArrayType:
		return phrase{text: p.array(v, t.args[0], depth)}
	case code.TupleType:
		return phrase{text: p.tuple(v, t, depth)}
	case code.RecordType:
		return phrase{text: p.record(x, depth)}
	case code.VariantType, code.TagsType:
		return p.variant(x, depth)
	case code.OtherType:
		return p.other(v, t, depth)
	}
	return p.scalar(v, t.kind)
}

func (p *printer) scalar(v heap.Value, kind code.TypeKind) phrase {
	m := p.Machine
	suffixes := map[code.TypeKind]string{code.Int32Type: "l", code.Int64Type: "L", code.NativeintType: "n"}
	switch {
	case kind == code.UnitType && v == heap.Unit:
		return phrase{text: "()"}
	case kind == code.BoolType && (v == heap.True || v == heap.False):
		return phrase{text: strconv.FormatBool(v == heap.True)}
	case kind == code.CharType && v.IsInt():
		return phrase{text: literal.Char(byte(v.Int()))}
	case kind == code.IntType && v.IsInt():
		return number(strconv.FormatInt(v.Int(), 10))
	case suffixes[kind] != "" && m.Is(v, integerTypeOf(kind).tag):
		return number(strconv.FormatInt(m.Wide(v), 10) + suffixes[kind])
	case kind == code.FloatType && m.Is(v, code.TagFloat):
		return number(literal.Float(m.Float(v)))
	case kind == code.StringType && m.Is(v, code.TagString):
		return phrase{text: p.text(v, true)}
	case kind == code.BytesType && m.Is(v, code.TagString):
		return phrase{"Bytes.of_string " + p.text(v, false), true}
	}
	return phrase{text: abstract}
}

func (p *printer) text(v heap.Value, readable bool) string {
	all := p.Machine.Bytes(v)
	shown := all[:min(len(all), p.partsLeft)]
	return literal.String(string(shown), readable) + literal.Truncation(len(shown), len(all))
}

func (p *printer) field(block heap.Value, i int, t *Type) part {
	return part{word: p.Machine.Field(block, i), typ: t, flat: p.Machine.Is(block, code.TagFloats)}
}

// elements prints n parts, up to the first that is past the limits.
func (p *printer) elements(n int, separator string, depth int, element func(i int) part) string {
	var texts []string
	for i := range n {
		texts = append(texts, p.value(element(i), depth+1).text)
		if texts[i] == ellipsis {
			break
		}
	}
	return strings.Join(texts, separator)
}

func (p *printer) option(v heap.Value, t *Type, depth int) phrase {
	switch {
	case v == heap.Unit:
		return phrase{text: "None"}
	case p.hasFields(v, 0, 1):
		return phrase{"Some " + p.value(p.field(v, 0, t.args[0]), depth+1).asArgument(), true}
	}
	return phrase{text: abstract}
}

func (p *printer) list(cell heap.Value, element *Type, depth int) string {
	var cells []heap.Value
	for cell != heap.Unit && len(cells) <= p.partsLeft && !slices.Contains(cells, cell) {
		if !p.hasFields(cell, 0, 2) {
			return abstract
		}
		cells = append(cells, cell)
		cell = p.Machine.Field(cell, 1)
	}
	text := p.elements(len(cells), "; ", depth, func(i int) part { return p.field(cells[i], 0, element) })
	if slices.Contains(cells, cell) && !strings.HasSuffix(text, ellipsis) {
		text += "; " + cycle
	}
	return "[" + text + "]"
}

func (p *printer) array(v heap.Value, element *Type, depth int) string {
	if !p.Machine.Is(v, 0) && !p.Machine.Is(v, code.TagFloats) {
		return abstract
	}
	return "[|" + p.elements(p.Machine.Length(v), "; ", depth, func(i int) part { return p.field(v, i, element) }) + "|]"
}

func (p *printer) tuple(v heap.Value, t *Type, depth int) string {
	if !p.hasFields(v, t.blockTag, len(t.args)) {
		return abstract
	}
	return "(" + p.elements(len(t.args), ", ", depth, func(i int) part { return p.field(v, i, t.args[i]) }) + ")"
}

func (p *printer) record(x part, depth int) string {
	v, t := x.word, x.typ.resolved()
	types, labels := p.fields(t), t.record.Labels
	if t.record.Unboxed {
		return "{" + identifier(labels[0]) + " = " + p.unwrapped(x.as(types[0]), depth+1).text + "}"
	}
	if !p.hasFields(v, t.productTag(), len(labels)) {
		return abstract
	}
	var texts []string
	for i, label := range labels {
		if p.partsLeft < 0 {
			texts = append(texts, ellipsis)
			break
		}
		texts = append(texts, identifier(label)+" = "+p.value(p.field(v, i, types[i]), depth+1).text)
	}
	return "{" + strings.Join(texts, "; ") + "}"
}

func (p *printer) variant(x part, depth int) phrase {
	v, t := x.word, x.typ.resolved()
	k := p.constructorOf(t, v)
	switch {
	case k == nil && t.kind == code.TagsType:
		return phrase{text: "<variant>"}
	case k == nil:
		return phrase{text: abstract}
	}
	name := identifier(k.name)
	if t.kind == code.TagsType {
		name = "`" + name
	} else if name == "::" {
		name = "(::)"
	}
	switch {
	case k.payload == nil:
		return phrase{text: name}
	case k.payload.inline && k.payload.kind == code.TupleType:
		return phrase{name + " " + p.tuple(v, k.payload, depth), true}
	case k.payload.inline || t.isUnboxed():
		return phrase{name + " " + p.unwrapped(x.as(k.payload), depth+1).asArgument(), true}
	}
	return phrase{name + " " + p.value(part{word: p.argument(t, v, 0), typ: k.payload}, depth+1).asArgument(), true}
}

// other prints a value whose type is known only by its name.
func (p *printer) other(v heap.Value, t *Type, depth int) phrase {
	m := p.Machine
	isLazy := t.name == "lazy_t" && len(t.args) == 1
	switch {
	case t.name == "exn":
		return p.exception(v, depth)
	case strings.HasPrefix(t.name, "(module "):
		return phrase{text: "<module>"}
	case !isLazy:
		return phrase{text: abstract}
	case m.Is(v, code.TagLazy):
		return phrase{text: "<lazy>"}
	case m.Is(v, code.TagForward):
		return phrase{"lazy " + p.value(p.field(v, 0, t.args[0]), depth+1).asArgument(), true}
	}
	return phrase{"lazy " + p.unwrapped(part{word: v, typ: t.args[0]}, depth+1).asArgument(), true}
}

// exception guesses the types of the arguments from their shapes, unless they are declared.
func (p *printer) exception(v heap.Value, depth int) phrase {
	m := p.Machine
	identity, count := v, 0
	if m.Is(v, 0) && m.Length(v) > 1 {
		identity, count = m.Field(v, 0), m.Length(v)-1
	}
	if !m.Is(identity, code.TagExtension) || !m.Is(m.Field(identity, 0), code.TagString) {
		return phrase{text: abstract}
	}
	name := identifier(m.String(m.Field(identity, 0)))
	declared := p.ExceptionOf(v)
	argument := func(i int) part {
		if declared != nil && len(declared.args) == count {
			return p.field(v, 1+i, declared.args[i])
		}
		return p.field(v, 1+i, cmp.Or(p.typeByShape(m.Field(v, 1+i)), &Type{kind: code.OtherType}))
	}
	switch count {
	case 0:
		return phrase{text: name}
	case 1:
		return phrase{name + " " + p.value(argument(0), depth+1).asArgument(), true}
	}
	return phrase{name + " (" + p.elements(count, ", ", depth, argument) + ")", true}
}
