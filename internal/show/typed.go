package show

import (
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/literal"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// maxExpansions bounds the abbreviations that are followed to reach a type's shape.
const maxExpansions = 1000

// View decodes the outermost level of v, with at most limit parts or bytes.
func (p *Printer) View(v Value, limit int) View {
	if p.Custom != nil && v.Type != nil && !v.blank {
		if text, ok := p.Custom(v); ok {
			return View{Kind: Verbatim, Text: text}
		}
	}
	if v.Flat {
		return leaf(literal.Float(math.Float64frombits(uint64(v.Word))))
	}
	if v.viewer != nil {
		return (*v.viewer)(limit)
	}
	if v.Note.Summary != "" {
		return leaf(v.Note.Summary)
	}
	for i, word := range v.Note.Words {
		if word != "" && v.Word == heap.Int(int64(i)) {
			return leaf(word)
		}
	}
	if v.blank {
		return leaf("_")
	}
	placeholder := "<abstr>"
	for i := 0; v.Type != nil && i < maxExpansions; i++ {
		switch d := v.Type.Desc().(type) {
		case *types.Var, *types.Univar:
			placeholder, v.Type = "<poly>", nil
		case *types.Poly:
			v.Type = d.Body
		case *types.Constr:
			decl := p.Env.FindType(d.Path)
			if view, ok := p.ofLibrary(v.Word, d, decl, limit); ok {
				return view
			}
			if view, ok := p.declared(v, d, decl, limit); ok {
				return view
			}
			v.Type = nil
			if decl != nil && decl.Manifest != nil {
				v.Type = p.instance(decl.Params, decl.Manifest, d.Args)
			} else if decl != nil && decl.Kind == types.AbstractType && p.Abstract != nil {
				v.Type = p.Abstract(d)
			}
		default:
			if view, ok := p.structural(v, limit); ok {
				return view
			}
			v.Type = nil
		}
	}
	if p.Reveal {
		view := p.byShape(v.Word, limit)
		// A function or an object is what it looks like.
		view.IsGuess = p.MarksGuesses && !p.Heap.Is(v.Word, code.TagClosure) && !p.Heap.Is(v.Word, code.TagObject)
		return view
	}
	return leaf(placeholder)
}

// instance returns body with args for params, or nil if they do not fit.
func (p *Printer) instance(params []*types.Type, body *types.Type, args []*types.Type) *types.Type {
	if len(params) == 0 {
		return p.Env.Ctx().Instance(body)
	}
	t, mismatch := p.Env.Apply(params, body, args)
	if mismatch != nil {
		return nil
	}
	return t
}

func (p *Printer) isFlat(block heap.Value) bool { return p.Heap.Is(block, code.TagFloats) }

// isData reports whether v is an ordinary block with the given number of fields.
func (p *Printer) isData(v heap.Value, length int) bool {
	return !v.IsInt() && p.Heap.Tag(v) <= code.MaxDataTag && p.Heap.Length(v) == length
}

// structural decodes a value whose type is not named. Here and below, the second
// result is false if the value does not have the shape of its type.
func (p *Printer) structural(v Value, limit int) (View, bool) {
	switch d := v.Type.Desc().(type) {
	case *types.Arrow:
		return p.function(v), true
	case *types.Package:
		return leaf("<module>"), true
	case *types.Object:
		return p.object(v), true
	case *types.Record:
		if d.IsSum {
			return p.sum(v)
		}
		return p.rowRecord(v)
	case *types.Variant:
		return p.tagged(v.Word, d.Row())
	case *types.Tuple:
		if !p.isData(v.Word, len(d.Elems)) {
			break
		}
		view := p.fields(Tuple, v.Word, 0, limit)
		for i := range view.Parts {
			view.Parts[i].Type = d.Elems[i]
		}
		return view, true
	}
	return View{}, false
}

func (p *Printer) function(closure Value) View {
	if p.Applied == nil || !p.Heap.Is(closure.Word, code.TagClosure) {
		return leaf("<fun>")
	}
	name, arguments := p.Applied(closure)
	if len(arguments) == 0 {
		return leaf("<fun>")
	}
	return View{Kind: Partial, Text: name, Parts: arguments}
}

func (p *Printer) object(v Value) View {
	if p.Object == nil || !p.Heap.Is(v.Word, code.TagObject) {
		return leaf("<obj>")
	}
	o, ok := p.Object(v)
	if !ok {
		return leaf("<obj>")
	}
	if o.Class == "" {
		o.Class = "object"
	}
	return View{Kind: Instance, Text: o.Class + " @" + strconv.FormatInt(o.Identity, 10), Parts: o.Variables}
}

// RowFieldsIn returns the Printer's RowFields for the records of a machine.
func RowFieldsIn(m *machine.Machine) func(record heap.Value) []Part {
	return func(record heap.Value) (parts []Part) {
		shape := m.RecordOf(record)
		if shape == nil {
			return nil
		}
		for i, label := range shape.Labels {
			parts = append(parts, Part{Label: label, Value: Value{Word: m.Field(record, 1+i)}})
		}
		return parts
	}
}

func (p *Printer) rowRecord(v Value) (View, bool) {
	if p.RowFields == nil {
		return View{}, false
	}
	parts := p.RowFields(v.Word)
	for i, part := range parts {
		if field, ok := types.FindMethod(v.Type, part.Label); ok {
			if presence, ok := field.Type.Desc().(*types.Presence); ok {
				parts[i].Type = presence.Type
			}
		}
	}
	return View{Kind: RowRecord, Parts: parts}, true
}

// sum decodes an open sum. Its constructor may be among those that a row variable stands for.
func (p *Printer) sum(v Value) (View, bool) {
	if !p.isData(v.Word, 2) {
		return View{}, false
	}
	constructors, _ := types.Methods(v.Type)
	for _, k := range constructors {
		if heap.Int(int64(types.HashTag(k.Name))) != p.Heap.Field(v.Word, 0) {
			continue
		}
		arg := Value{Word: p.Heap.Field(v.Word, 1)}
		if presence, ok := k.Type.Desc().(*types.Presence); ok {
			arg.Type = presence.Type
		}
		return View{Kind: Sum, Text: k.Name, Parts: []Part{{Value: arg}}}, true
	}
	return leaf("<sum>"), !p.Reveal
}

func (p *Printer) tagged(v heap.Value, row *types.Variant) (View, bool) {
	hash := v
	if p.isData(v, 2) {
		hash = p.Heap.Field(v, 0)
	}
	i := slices.IndexFunc(row.Tags, func(tag types.Tag) bool { return heap.Int(int64(types.HashTag(tag.Name))) == hash })
	if i < 0 {
		return leaf("<variant>"), !p.Reveal
	}
	view := View{Kind: Tag, Text: printer.Spelling(p.Env, row.Tags[i].Name)}
	if hash != v {
		view.Parts = []Part{{Value: Value{Word: p.Heap.Field(v, 1), Type: row.Tags[i].State.Arg()}}}
	}
	return view, true
}

// declared decodes a value of a predefined, variant, record or extensible type.
func (p *Printer) declared(v Value, name *types.Constr, decl *types.TypeDecl, limit int) (View, bool) {
	if view, ok := p.builtin(v.Word, name, limit); ok || decl == nil {
		return view, ok
	}
	switch decl.Kind {
	case types.VariantType:
		return p.constructed(v.Word, name)
	case types.RecordType:
		return p.record(v.Word, name, decl)
	case types.OpenType:
		return p.extended(v.Word, name, limit)
	}
	return View{}, false
}

func (p *Printer) builtin(v heap.Value, name *types.Constr, limit int) (View, bool) {
	h := p.Heap
	switch b := name.Path.Builtin(); {
	case b == types.Int && v.IsInt(), b == types.Float && h.Is(v, code.TagFloat), b == types.String && h.Is(v, code.TagString),
		b == types.Int32 && h.Is(v, code.TagInt32), b == types.Int64 && h.Is(v, code.TagInt64),
		b == types.Nativeint && h.Is(v, code.TagNativeint):
		return p.byShape(v, limit), true
	case b == types.Char && v.IsInt():
		return leaf(literal.Char(byte(v.Int()))), true
	case b == types.Bytes && h.Is(v, code.TagString):
		return p.text(Bytes, v, limit), true
	case b == types.Array && (h.Is(v, 0) || p.isFlat(v)):
		view := p.fields(Array, v, 0, limit)
		for i := range view.Parts {
			view.Parts[i].Type = name.Args[0]
		}
		return view, true
	case b == types.FloatArray && p.Reveal && (p.isFlat(v) || p.isData(v, 0)):
		return p.fields(Array, v, 0, limit), true
	case b == types.List:
		return p.list(v, name.Args[0], limit)
	case b == types.Lazy:
		return p.lazy(v, name.Args[0]), true
	}
	return View{}, false
}

func (p *Printer) text(kind Kind, v heap.Value, limit int) View {
	contents := p.Heap.Bytes(v)
	return p.textView(kind, contents, limit)
}

func (p *Printer) textView(kind Kind, contents []byte, limit int) View {
	end := min(len(contents), limit)
	view := View{Kind: kind, Text: string(contents[:end]), Length: len(contents)}
	if p.Reveal { // the toplevel writes any byte as it is, but an editor would lose it
		for end < len(contents) && end < limit+utf8.UTFMax && !utf8.RuneStart(contents[end]) {
			end++
		}
		view.Text = string(contents[:end])
		view.isBinary = !utf8.ValidString(view.Text)
	}
	return view
}

func (p *Printer) list(cell heap.Value, element *types.Type, limit int) (View, bool) {
	view, seen := View{Kind: List}, map[heap.Value]bool{}
	first := cell
	view.count = func() int { return p.listLength(first) }
	for ; cell != heap.Unit; cell = p.Heap.Field(cell, 1) {
		if !p.isData(cell, 2) {
			return View{}, false
		}
		view.Cyclic, view.Cut = seen[cell], len(view.Parts) >= limit
		if view.Cyclic || view.Cut {
			break
		}
		seen[cell] = true
		view.Parts = append(view.Parts, Part{Value: Value{Word: p.Heap.Field(cell, 0), Type: element}})
	}
	return view, true
}

// listLength counts the cells of a list, each of them once.
func (p *Printer) listLength(first heap.Value) int {
	length := 0
	for cell := first; p.isData(cell, 2); cell = p.Heap.Field(cell, 1) {
		length++
		if length == MaxCount { // it is most likely cyclic, which takes memory to measure
			const longestCycle = 100_000
			view, _ := p.list(first, nil, longestCycle)
			return len(view.Parts)
		}
	}
	return length
}

func (p *Printer) lazy(v heap.Value, result *types.Type) View {
	if p.Heap.Is(v, code.TagLazy) {
		return leaf("<lazy>")
	}
	forwarded := p.Heap.Is(v, code.TagForward)
	if forwarded {
		v = p.Heap.Field(v, 0)
	}
	return View{Kind: Constructor, Text: "lazy", Wrapper: !forwarded, Parts: []Part{{Value: Value{Word: v, Type: result}}}}
}
