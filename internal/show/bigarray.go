package show

import (
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/literal"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// bigarrayView shows the dimensions, and the elements as nested arrays: a.{i, j} is in row
// i in either layout.
func (p *Printer) bigarrayView(v heap.Value, _ *types.Constr, limit int) (View, bool) {
	m := p.Library.Machine
	var b machine.Bigarray
	if !p.Heap.Is(v, code.TagBigarray) || m.Protect(func() { b = m.Bigarray(v) }) != nil {
		return View{}, false
	}
	count, fits := elementCount(b.Dims)
	if !fits || count*b.Kind.Size() != len(b.Data) {
		return View{}, false
	}
	sizes := make([]string, len(b.Dims))
	for i, size := range b.Dims {
		sizes[i] = strconv.Itoa(size)
	}
	view := View{Parts: []Part{{Value: madeUp(func(int) View { return leaf(elementText(b, 0)) })}}}
	if len(b.Dims) > 0 {
		view = rowView(b, 0, 0, limit)
	}
	view.Kind = Collection
	view.Text = strings.TrimSpace("bigarray "+strings.Join(sizes, "x")) + ":"
	return view, true
}

// elementCount multiplies dimensions, unless they are forged so that it would overflow.
func elementCount(dimensions []int) (count int, fits bool) {
	const most = 1 << 48
	count = 1
	for _, size := range dimensions {
		if size < 0 || size > 0 && count > most/size {
			return 0, false
		}
		count *= size
	}
	return count, true
}

// rowView lists what lies along an axis, from the element numbered first.
func rowView(b machine.Bigarray, axis, first, limit int) View {
	faster := b.Dims[axis+1:]
	if b.Layout == code.FortranLayout {
		faster = b.Dims[:axis]
	}
	stride, _ := elementCount(faster)
	size := b.Dims[axis]
	view := View{Kind: Array, Parts: make([]Part, min(size, limit)), Cut: size > limit}
	view.count = func() int { return min(size, MaxCount) }
	for i := range view.Parts {
		view.Parts[i].Label = strconv.Itoa(i + b.Layout)
		view.Parts[i].Value = madeUp(func(limit int) View {
			if axis == len(b.Dims)-1 {
				return leaf(elementText(b, first+i*stride))
			}
			return rowView(b, axis+1, first+i*stride, limit)
		})
	}
	return view
}

func elementText(b machine.Bigarray, i int) string {
	switch b.Kind {
	case code.KindFloat16, code.KindFloat32, code.KindFloat64:
		return literal.Float(b.Float(i))
	case code.KindComplex32, code.KindComplex64:
		return "{re = " + literal.Float(b.Float(2*i)) + "; im = " + literal.Float(b.Float(2*i+1)) + "}"
	case code.KindChar:
		return literal.Char(byte(b.Integer(i)))
	default:
		suffix := map[code.BigarrayKind]string{code.KindInt32: "l", code.KindInt64: "L", code.KindNativeint: "n"}[b.Kind]
		return strconv.FormatInt(b.Integer(i), 10) + suffix
	}
}
