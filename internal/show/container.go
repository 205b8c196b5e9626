package show

// This file lists the contents of the library's containers. The numbers of the fields are
// those of the definitions in the library, which a test compares them with.
//
// The program may be stopped in the middle of changing a container, or may have forged
// one. So no count is trusted, each block is checked, and a walk has a budget.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// MaxCount bounds the blocks that one walk of a container visits, and so what Count returns.
const MaxCount = 1 << 24

// A walk visits the elements of one container.
type walk struct {
	*Printer
	visit     func(Part) (wantsMore bool)
	budget    int
	isOver    bool // enough has been visited, or something is wrong
	isDamaged bool
}

// collection makes the view of a container, given how to walk it.
func (p *Printer) collection(title string, limit int, elements func(*walk)) (View, bool) {
	view := View{Kind: Collection, Text: title}
	w := &walk{Printer: p, budget: MaxCount}
	w.visit = func(part Part) bool {
		view.Cut = len(view.Parts) >= limit
		if !view.Cut {
			view.Parts = append(view.Parts, part)
		}
		return !view.Cut
	}
	elements(w)
	view.Cut = view.Cut || w.budget < 0
	view.count = func() (count int) {
		elements(&walk{Printer: p, budget: MaxCount, visit: func(Part) bool {
			count++
			return true
		}})
		return count
	}
	return view, !w.isDamaged
}

func (w *walk) element(v heap.Value, t *types.Type) { w.emit(Part{Value: Value{Word: v, Type: t}}) }

func (w *walk) binding(key, value heap.Value, keyType, valueType *types.Type) {
	w.emit(Part{Key: &Value{Word: key, Type: keyType}, Value: Value{Word: value, Type: valueType}})
}

func (w *walk) emit(part Part) { w.isOver = w.isOver || !w.visit(part) }

// require ends the walk unless a condition holds, and reports whether it goes on.
func (w *walk) require(condition bool) bool {
	w.isDamaged = w.isDamaged || !w.isOver && !condition
	w.budget--
	w.isOver = w.isOver || !condition || w.budget < 0
	return !w.isOver
}

// enters reports whether the walk goes on into a record with a number of fields.
func (w *walk) enters(block heap.Value, size int) bool { return w.require(w.isData(block, size)) }

// chain visits the links of a list, each of which has the next in its last field.
func (w *walk) chain(link heap.Value, size int, visit func(link heap.Value)) {
	for link != heap.Unit && w.enters(link, size) {
		visit(link)
		link = w.Heap.Field(link, size-1)
	}
}

// slots visits the fields of a block that has a tag, from first on.
func (w *walk) slots(block heap.Value, tag code.Tag, first int, visit func(heap.Value)) {
	if !w.require(w.Heap.Is(block, tag)) {
		return
	}
	for i := first; i < w.Heap.Length(block) && w.require(true); i++ {
		visit(w.Heap.Field(block, i))
	}
}

// tree visits the forks of a search tree in order. A fork starts with its left subtree,
// and ends with its right subtree and its height.
func (w *walk) tree(fork heap.Value, size, depth int, visit func(fork heap.Value)) {
	const maxDepth = 200 // more than a balanced tree can reach in any memory
	if fork == heap.Unit || !w.require(depth < maxDepth) || !w.enters(fork, size) {
		return
	}
	w.tree(w.Heap.Field(fork, 0), size, depth+1, visit)
	visit(fork)
	w.tree(w.Heap.Field(fork, size-2), size, depth+1, visit)
}

func (p *Printer) mapView(v heap.Value, name *types.Constr, limit int) (View, bool) {
	const key, value, size = 1, 2, 5
	return p.collection("map", limit, func(w *walk) {
		w.tree(v, size, 0, func(fork heap.Value) {
			w.binding(p.Heap.Field(fork, key), p.Heap.Field(fork, value), name.Args[0], name.Args[1])
		})
	})
}

func (p *Printer) setView(v heap.Value, name *types.Constr, limit int) (View, bool) {
	const element, size = 1, 4
	return p.collection("set", limit, func(w *walk) {
		w.tree(v, size, 0, func(fork heap.Value) { w.element(p.Heap.Field(fork, element), name.Args[0]) })
	})
}

// tableView lists the bindings in the order of Hashtbl.iter, so one that hides another comes first.
func (p *Printer) tableView(v heap.Value, name *types.Constr, limit int) (View, bool) {
	const key, value, linkSize = 0, 1, 3
	return p.collection("table", limit, func(w *walk) {
		w.buckets(v, linkSize, func(link heap.Value) {
			w.binding(p.Heap.Field(link, key), p.Heap.Field(link, value), name.Args[0], name.Args[1])
		})
	})
}

// buckets visits the links of all the chains of a hash table.
func (w *walk) buckets(table heap.Value, linkSize int, visit func(link heap.Value)) {
	const chains, size = 1, 4
	if w.enters(table, size) {
		w.slots(w.Heap.Field(table, chains), 0, 0, func(first heap.Value) { w.chain(first, linkSize, visit) })
	}
}

// queueView lists the elements in the order in which they will be taken, and so does stackView.
func (p *Printer) queueView(v heap.Value, name *types.Constr, limit int) (View, bool) {
	const front, size = 1, 3
	return p.collection("queue", limit, func(w *walk) { w.listIn(v, front, size, name.Args[0]) })
}

func (p *Printer) stackView(v heap.Value, name *types.Constr, limit int) (View, bool) {
	const items, size = 0, 2
	return p.collection("stack", limit, func(w *walk) { w.listIn(v, items, size, name.Args[0]) })
}

// listIn visits the elements of the list that is a field of a record.
func (w *walk) listIn(record heap.Value, field, size int, element *types.Type) {
	if w.enters(record, size) {
		w.chain(w.Heap.Field(record, field), 2, func(cell heap.Value) { w.element(w.Heap.Field(cell, 0), element) })
	}
}

func (p *Printer) dynarrayView(v heap.Value, name *types.Constr, limit int) (View, bool) {
	const length, slots, size = 0, 1, 2
	return p.collection("dynarray", limit, func(w *walk) {
		if !w.enters(v, size) || !w.require(p.Heap.Is(p.Heap.Field(v, slots), 0)) {
			return
		}
		array := p.Heap.Field(v, slots)
		count, fits := p.count(p.Heap.Field(v, length), p.Heap.Length(array))
		w.require(fits)
		for i := 0; i < count && w.require(true); i++ {
			w.element(p.Heap.Field(array, i), name.Args[0])
		}
	})
}

// ephemeronKeys is the field at which an ephemeron's keys start. A weak array is one with no data.
const ephemeronKeys = 1

// weakArrayView shows an empty place as "_".
func (p *Printer) weakArrayView(v heap.Value, name *types.Constr, limit int) (View, bool) {
	return p.collection("weak", limit, func(w *walk) {
		w.slots(v, code.TagAbstract, ephemeronKeys, func(key heap.Value) {
			w.emit(Part{Value: Value{Word: key, Type: name.Args[0], blank: p.Library.Machine.IsVacant(key)}})
		})
	})
}

func (p *Printer) weakSetView(v heap.Value, name *types.Constr, limit int) (View, bool) {
	const elements, slotsSize = 0, 3
	element := p.argumentOfField(name, 0) // of the field "slots : data slots"
	return p.collection("weak set", limit, func(w *walk) {
		if !w.enters(v, 1) || !w.enters(p.Heap.Field(v, 0), slotsSize) {
			return
		}
		w.slots(p.Heap.Field(p.Heap.Field(v, 0), elements), code.TagAbstract, ephemeronKeys, func(key heap.Value) {
			if !p.Library.Machine.IsVacant(key) {
				w.element(key, element)
			}
		})
	})
}

// argumentOfField returns t, where a field of a record has the type "t something".
func (p *Printer) argumentOfField(record *types.Constr, field int) *types.Type {
	return p.Env.FindType(record.Path).Fields[field].Type.Desc().(*types.Constr).Args[0]
}
