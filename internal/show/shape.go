package show

import (
	"strconv"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/literal"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// byShape decodes a value with no help from its type. Constant constructors,
// booleans and characters then show as integers, and records as tuples.
func (p *Printer) byShape(v heap.Value, limit int) View {
	if v.IsInt() {
		return leaf(strconv.FormatInt(v.Int(), 10))
	}
	wide := func(suffix string) View { return leaf(strconv.FormatInt(p.Heap.Wide(v), 10) + suffix) }
	switch tag := p.Heap.Tag(v); tag {
	case code.TagString:
		return p.text(Text, v, limit)
	case code.TagFloat:
		return leaf(literal.Float(p.Heap.Float(v)))
	case code.TagFloats:
		return p.fields(Array, v, 0, limit)
	case code.TagInt32:
		return wide("l")
	case code.TagInt64:
		return wide("L")
	case code.TagNativeint:
		return wide("n")
	case code.TagClosure:
		return p.function(Value{Word: v})
	case code.TagObject:
		return p.object(Value{Word: v})
	case code.TagLazy, code.TagForward:
		return p.lazy(v, nil)
	default:
		return p.block(v, tag, limit)
	}
}

func (p *Printer) block(v heap.Value, tag code.Tag, limit int) View {
	if constructor, name, ok := p.constructorOf(v); ok {
		return p.unknownExtension(v, constructor, name, limit)
	}
	switch length := p.Heap.Length(v); {
	case tag > code.MaxDataTag:
		return leaf("<abstr>")
	case length == 0:
		return View{Kind: Array}
	case tag == 0 && length > 1:
		if view, ok := p.list(v, nil, limit); ok && len(view.Parts) > 1 {
			return view
		}
		return p.fields(Tuple, v, 0, limit)
	}
	view := p.fields(Constructor, v, 0, limit)
	view.Text = "<tag " + strconv.Itoa(int(tag)) + ">"
	return view
}
