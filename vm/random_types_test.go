package vm_test

// This file makes random ML types, each with a Go type and with values written three ways.

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/omlvm/omlvm/vm"
)

type randomType struct {
	ml     string
	goType reflect.Type
	pick   func() sample
	// fitsVariant says that its values can be among the arguments of a vm.Variant, and come back equal.
	fitsVariant bool
}

type sample struct {
	typed   reflect.Value
	generic any
	literal string // as the toplevel prints it, unless it has a table
}

// argument returns the literal as it follows a constructor.
func (s sample) argument() string {
	isAtom := strings.ContainsAny(s.literal[:1], `"'[({`) || !strings.Contains(s.literal, " ") && s.literal[0] != '-'
	if isAtom {
		return s.literal
	}
	return "(" + s.literal + ")"
}

type typeMaker struct {
	*rand.Rand
	declarations strings.Builder
	names        int
}

func (g *typeMaker) declare(format string, args ...any) {
	fmt.Fprintf(&g.declarations, "type "+format+"\n", args...)
}

func (g *typeMaker) name() string {
	g.names++
	return fmt.Sprint("t", g.names)
}

func (g *typeMaker) anyType(depth int) randomType {
	if depth == 0 {
		return g.scalar()
	}
	makers := []func(int) randomType{g.option, g.sequence, g.tuple, g.record, g.variant, g.variant, g.tags, g.enumeration, g.unboxed, g.mapping, g.tree}
	return makers[g.IntN(len(makers))](g.IntN(depth))
}

func scalarOf[T any](ml string, value func() (typed T, generic any, literal string)) randomType {
	return randomType{ml: ml, goType: reflect.TypeFor[T](), fitsVariant: true, pick: func() sample {
		typed, generic, literal := value()
		return sample{reflect.ValueOf(typed), generic, literal}
	}}
}

func (g *typeMaker) integer() int64 { return int64(g.Uint64()) >> (1 + g.IntN(63)) }

func (g *typeMaker) quarters() (float64, string) {
	x := float64(g.IntN(4000)-2000) / 4
	return x, strings.TrimRight(strconv.FormatFloat(x, 'f', 2, 64), "0")
}

func (g *typeMaker) word() string { return "a\"\n"[:g.IntN(4)] + "é z"[:2*g.IntN(3)] }

func (g *typeMaker) scalar() randomType {
	all := []randomType{
		scalarOf("int", func() (int64, any, string) { n := g.integer(); return n, int(n), fmt.Sprint(n) }),
		scalarOf("int64", func() (int64, any, string) { n := 2 * g.integer(); return n, n, fmt.Sprint(n, "L") }),
		scalarOf("int32", func() (int, any, string) { n := int32(g.Uint32()); return int(n), n, fmt.Sprint(n, "l") }),
		scalarOf("char", func() (rune, any, string) { c := 'a' + g.Int32N(26); return c, byte(c), strconv.QuoteRune(c) }),
		scalarOf("bool", func() (bool, any, string) { b := g.IntN(2) == 0; return b, b, fmt.Sprint(b) }),
		scalarOf("unit", func() (struct{}, any, string) { return struct{}{}, struct{}{}, "()" }),
		scalarOf("string", func() (string, any, string) { s := g.word(); return s, s, strconv.Quote(s) }),
		scalarOf("float", func() (float64, any, string) { x, text := g.quarters(); return x, x, text }),
		scalarOf("float", func() (float32, any, string) { x, text := g.quarters(); return float32(x), x, text }),
		scalarOf("float", func() (time.Time, any, string) {
			x, text := g.quarters()
			return time.UnixMilli(int64(1000 * x)).UTC(), x, text
		}),
	}
	return all[g.IntN(len(all))]
}

func pointerTo(x reflect.Value) reflect.Value {
	pointer := reflect.New(x.Type())
	pointer.Elem().Set(x)
	return pointer
}

func (g *typeMaker) option(depth int) randomType {
	contents := g.anyType(depth)
	t := randomType{ml: "(" + contents.ml + ") option", goType: reflect.PointerTo(contents.goType)}
	t.fitsVariant = contents.fitsVariant && !strings.HasSuffix(contents.ml, "option") // Some None would be nil
	t.pick = func() sample {
		if g.IntN(3) == 0 {
			return sample{reflect.Zero(t.goType), nil, "None"}
		}
		s := contents.pick()
		return sample{pointerTo(s.typed), s.generic, "Some " + s.argument()}
	}
	return t
}

func (g *typeMaker) sequence(depth int) randomType {
	element := g.anyType(depth)
	kind := [][2]string{{"list", "[%s]"}, {"array", "[|%s|]"}}[g.IntN(2)]
	t := randomType{ml: "(" + element.ml + ") " + kind[0], goType: reflect.SliceOf(element.goType), fitsVariant: element.fitsVariant}
	t.pick = func() sample {
		typed, generic := reflect.MakeSlice(t.goType, 0, 0), []any{}
		var literals []string
		for range g.IntN(4) {
			s := element.pick()
			typed = reflect.Append(typed, s.typed)
			generic = append(generic, s.generic)
			literals = append(literals, s.literal)
		}
		return sample{typed, generic, fmt.Sprintf(kind[1], strings.Join(literals, "; "))}
	}
	return t
}

// product makes a tuple, or the body of a record. The struct for a record has its fields
// in another order, and one to spare.
func (g *typeMaker) product(depth, size int, isRecord bool) randomType {
	t, prefix := randomType{fitsVariant: true}, g.name()
	var parts []randomType
	var fields []reflect.StructField
	var written []string
	label := func(i int) string { return fmt.Sprint(prefix, "_", i) }
	for i := range size {
		part := g.anyType(depth)
		if i > 0 && g.IntN(3) == 0 {
			part = parts[0] // which makes flat records likely
		}
		parts = append(parts, part)
		t.fitsVariant = t.fitsVariant && part.fitsVariant
		fields = append(fields, reflect.StructField{Name: strings.ToUpper(label(i)), Type: part.goType})
		written = append(written, "("+part.ml+")")
		if isRecord {
			written[i] = label(i) + " : " + part.ml
		}
	}
	t.ml = strings.Join(written, " * ")
	if isRecord {
		t.ml = "{" + strings.Join(written, "; ") + "}"
		fields = append(fields, reflect.StructField{Name: "Spare", Type: reflect.TypeFor[int]()})
		g.Shuffle(len(fields), reflect.Swapper(fields))
	}
	t.goType = reflect.StructOf(fields)
	t.pick = func() sample {
		typed, byLabel := reflect.New(t.goType).Elem(), map[string]any{}
		var inOrder []any
		var literals, labelled []string
		for i, part := range parts {
			s := part.pick()
			typed.FieldByName(strings.ToUpper(label(i))).Set(s.typed)
			byLabel[label(i)] = s.generic
			inOrder = append(inOrder, s.generic)
			literals = append(literals, s.literal)
			labelled = append(labelled, label(i)+" = "+s.literal)
		}
		if isRecord {
			return sample{typed, byLabel, "{" + strings.Join(labelled, "; ") + "}"}
		}
		return sample{typed, inOrder, "(" + strings.Join(literals, ", ") + ")"}
	}
	return t
}

func (g *typeMaker) tuple(depth int) randomType { return g.product(depth, 2+g.IntN(2), false) }

func (g *typeMaker) named(t randomType, attribute string) randomType {
	name := g.name()
	g.declare("%s = %s %s", name, t.ml, attribute)
	t.ml = name
	return t
}

func (g *typeMaker) record(depth int) randomType {
	return g.named(g.product(depth, 1+g.IntN(3), true), "")
}

// A randomCase is a constructor. Its payload is nil if it is constant.
type randomCase struct {
	payload *randomType
	spread  bool // the payload is a tuple of the arguments
}

func (g *typeMaker) single(depth int) randomCase {
	payload := g.anyType(depth)
	payload.ml = "(" + payload.ml + ")"
	return randomCase{payload: &payload}
}

// sum makes the body of a variant type, with a struct that has a field for each case.
func (g *typeMaker) sum(quote string, cases []randomCase) randomType {
	t, prefix := randomType{fitsVariant: true}, strings.ToUpper(g.name())
	var fields []reflect.StructField
	var written []string
	for i, k := range cases {
		fields = append(fields, reflect.StructField{Name: fmt.Sprint(prefix, "_", i), Type: reflect.TypeFor[bool]()})
		written = append(written, quote+fields[i].Name)
		if k.payload != nil {
			fields[i].Type = reflect.PointerTo(k.payload.goType)
			written[i] += " of " + k.payload.ml
			t.fitsVariant = t.fitsVariant && k.payload.fitsVariant
		}
	}
	t.ml, t.goType = strings.Join(written, " | "), reflect.StructOf(fields)
	t.pick = func() sample {
		i, typed := g.IntN(len(cases)), reflect.New(t.goType).Elem()
		name := fields[i].Name
		if cases[i].payload == nil {
			typed.Field(i).SetBool(true)
			return sample{typed, variant(name), quote + name}
		}
		s := cases[i].payload.pick()
		typed.Field(i).Set(pointerTo(s.typed))
		generic := variant(name, s.generic)
		if cases[i].spread {
			generic.Args = s.generic.([]any)
		}
		return sample{typed, generic, quote + name + " " + s.argument()}
	}
	return t
}

func (g *typeMaker) variant(depth int) randomType {
	cases := make([]randomCase, 1+g.IntN(5))
	for i := range cases {
		switch g.IntN(4) {
		case 0:
			cases[i] = g.single(depth)
		case 1:
			cases[i] = randomCase{payload: new(g.tuple(depth)), spread: true}
		case 2:
			cases[i] = randomCase{payload: new(g.product(depth, 1+g.IntN(2), true))}
		}
	}
	return g.named(g.sum("", cases), "")
}

func (g *typeMaker) tags(depth int) randomType {
	cases := make([]randomCase, 1+g.IntN(4))
	for i := range cases {
		if g.IntN(2) == 0 {
			cases[i] = g.single(depth)
		}
	}
	t := g.sum("`", cases)
	t.ml = "[ " + t.ml + " ]"
	return t
}

func (g *typeMaker) enumeration(int) randomType {
	t := g.named(g.sum("", make([]randomCase, 1+g.IntN(5))), "")
	asStruct, asNumber := t.pick, g.IntN(2) == 0
	t.pick = func() sample {
		s := asStruct()
		s.typed = reflect.ValueOf(s.literal)
		if asNumber {
			s.typed = reflect.ValueOf(colour(s.literal[len(s.literal)-1] - '0'))
		}
		return s
	}
	t.goType = t.pick().typed.Type()
	return t
}

func (g *typeMaker) unboxed(depth int) randomType {
	switch g.IntN(3) {
	case 0:
		return g.named(g.product(depth, 1, true), "[@@unboxed]")
	case 1:
		return g.named(g.sum("", []randomCase{g.single(depth)}), "[@@unboxed]")
	}
	return g.named(g.sum("", []randomCase{{payload: new(g.product(depth, 1, true))}}), "[@@unboxed]")
}

// mapping makes an association list or a table, whose literal applies the script's "table" to one.
func (g *typeMaker) mapping(depth int) randomType {
	value, isTable := g.anyType(depth), g.IntN(2) == 0
	t := randomType{ml: "(int * (" + value.ml + ")) list", goType: reflect.MapOf(reflect.TypeFor[int](), value.goType)}
	t.fitsVariant = value.fitsVariant && !isTable
	if isTable {
		t.ml = "(int, " + value.ml + ") Hashtbl.t"
	}
	t.pick = func() sample {
		typed, generic := reflect.MakeMap(t.goType), []any{}
		var literals []string
		for _, key := range slices.Sorted(slices.Values(g.Perm(50)[:g.IntN(4)])) {
			s := value.pick()
			typed.SetMapIndex(reflect.ValueOf(key), s.typed)
			generic = append(generic, []any{key, s.generic})
			literals = append(literals, fmt.Sprintf("(%d, %s)", key, s.literal))
		}
		literal := "[" + strings.Join(literals, "; ") + "]"
		if isTable {
			literal = "table " + literal
		}
		return sample{typed, generic, literal}
	}
	return t
}

// tree makes a recursive type with a parameter. Reflection cannot make a recursive struct.
func (g *typeMaker) tree(depth int) randomType {
	element := g.anyType(depth)
	if !element.fitsVariant {
		return element
	}
	var grow func(height int) sample
	grow = func(height int) sample {
		node, literal := variant("Leaf"), "Leaf"
		if g.IntN(height+1) > 0 {
			left, middle, right := grow(height-1), element.pick(), grow(height-1)
			node = variant("Node", left.generic, middle.generic, right.generic)
			literal = fmt.Sprintf("Node (%s, %s, %s)", left.literal, middle.literal, right.literal)
		}
		return sample{reflect.ValueOf(node), node, literal}
	}
	return randomType{"(" + element.ml + ") tree", reflect.TypeFor[vm.Variant](), func() sample { return grow(2) }, true}
}
