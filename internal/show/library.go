package show

// This file shows the library's abstract types in the debugger: a container by its
// contents, and any other by its name. It knows each by the definition that the library's
// implementation gives it, which is the same through any functor, alias or signature.

import (
	"fmt"
	"net/netip"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Library lets a printer recognise the library's types, once Abstract has revealed them.
type Library struct {
	// Owns reports whether a source file is one of the library's.
	Owns    func(*source.File) bool
	Machine *machine.Machine
	// Continuation words up to limit frames of a continuation. If it has none, state says why.
	Continuation func(k heap.Value, limit int) (places []string, state string)
}

// A decoder makes the view of a value of one of the library's types, with at most limit
// parts. It reports false if the value does not have the shape of that type.
type decoder func(p *Printer, v heap.Value, name *types.Constr, limit int) (View, bool)

// decoderFor returns the decoder of a type that a file of the library defines, or nil.
func decoderFor(file, typeName string, parameters int) decoder {
	switch fmt.Sprintf("%s %s/%d", file, typeName, parameters) {
	case "map.ml tree/2":
		return (*Printer).mapView
	case "set.ml tree/1":
		return (*Printer).setView
	case "hashtbl.ml t/2":
		return (*Printer).tableView
	case "queue.ml t/1":
		return (*Printer).queueView
	case "stack.ml t/1":
		return (*Printer).stackView
	case "dynarray.ml t/1":
		return (*Printer).dynarrayView
	case "weak.ml t/1":
		return (*Printer).weakArrayView
	case "weak.ml t/0":
		return (*Printer).weakSetView
	case "bigarray.ml t/3":
		return (*Printer).bigarrayView
	case "atomic.ml t/1":
		return (*Printer).atomicView
	case "omlvm_effect.ml continuation/0", "omlvm_effect.mli continuation/0":
		return (*Printer).continuationView
	case "buffer.ml t/0":
		return (*Printer).bufferView
	case "stdlib.ml in_channel/0", "stdlib.ml out_channel/0":
		return (*Printer).channelView
	case "omlvm_unix.ml file_descr/0", "omlvm_unix.mli file_descr/0":
		return (*Printer).descriptorView
	case "omlvm_unix_socket.ml inet_addr/0", "omlvm_unix_socket.mli inet_addr/0":
		return (*Printer).addressView
	case "uchar.ml t/0":
		return (*Printer).ucharView
	case "camlinternalFormatBasics.ml format6/6":
		return (*Printer).formatView
	case "seq.ml t/1", "seq.mli t/1":
		return (*Printer).sequenceView
	case "obj.ml t/0":
		return (*Printer).anyView
	default:
		return nil
	}
}

// ofLibrary decodes a value of a type that the library keeps abstract.
func (p *Printer) ofLibrary(v heap.Value, name *types.Constr, decl *types.TypeDecl, limit int) (View, bool) {
	if p.Library != nil && name.Path.Builtin() == types.Continuation {
		return p.continuationView(v, name, limit)
	}
	if !p.isInLibrary(decl) {
		return View{}, false
	}
	if p.IsBrief && name.Path.Last() == "lexbuf" {
		return leaf("<lexbuf>"), true
	}
	if decode := decoderOf(name, decl); decode != nil {
		view, fits := decode(p, v, name, limit)
		if !fits {
			return leaf("<damaged>"), true
		}
		return view, true
	}
	if decl.Manifest != nil && types.BuiltinOf(decl.Manifest) != 0 {
		// Bool.t and its like repeat the constructors, which need not be written Bool.true.
		return p.View(Value{Word: v, Type: p.instance(decl.Params, decl.Manifest, name.Args)}, limit), true
	}
	if isAbstract(decl) && p.isOpaque(name) {
		return leaf("<" + printer.New(p.Env).PathIn(types.Types, name.Path) + ">"), true
	}
	return View{}, false
}

func (p *Printer) isInLibrary(decl *types.TypeDecl) bool {
	return p.Library != nil && decl != nil && !decl.Span.IsZero() && p.Library.Owns(decl.Span.File)
}

func decoderOf(name *types.Constr, decl *types.TypeDecl) decoder {
	return decoderFor(decl.Span.File.Name, name.Path.Last(), len(name.Args))
}

func isAbstract(decl *types.TypeDecl) bool {
	return decl.Kind == types.AbstractType && decl.Manifest == nil
}

// isOpaque reports whether an abstract type is defined by the library, in a way that only
// the library can read. One of the library's signatures may also hide a type of the user's.
func (p *Printer) isOpaque(abstract *types.Constr) bool {
	t := p.Abstract(abstract)
	for i := 0; t != nil && i < maxExpansions; i++ {
		name, isNamed := t.Desc().(*types.Constr)
		if !isNamed || name.Path.Builtin() != 0 {
			return true
		}
		decl := p.Env.FindType(name.Path)
		switch {
		case !p.isInLibrary(decl), decoderOf(name, decl) != nil:
			return false
		case decl.Manifest != nil:
			t = p.instance(decl.Params, decl.Manifest, name.Args)
		case isAbstract(decl) && p.Abstract(name) != nil:
			t = p.Abstract(name)
		default:
			return true
		}
	}
	return false
}

func (p *Printer) atomicView(v heap.Value, name *types.Constr, _ int) (View, bool) {
	if !p.isData(v, 1) {
		return View{}, false
	}
	contents := Part{Value: Value{Word: p.Heap.Field(v, 0), Type: name.Args[0]}}
	return View{Kind: Collection, Text: "atomic", Parts: []Part{contents}}, true
}

// continuationView has a part for each of the innermost frames.
func (p *Printer) continuationView(v heap.Value, _ *types.Constr, limit int) (View, bool) {
	if p.Library.Continuation == nil {
		return leaf("<abstr>"), true
	}
	const most = 5
	limit = min(limit, most)
	places, state := p.Library.Continuation(v, limit+1)
	view := View{Kind: Collection, Text: "continuation", Cut: len(places) > limit}
	if p.IsBrief {
		view = leaf("<continuation>")
	} else if places == nil {
		view = leaf("<continuation " + state + ">")
	}
	view.IsContinuation = true
	for i := 0; view.Kind == Collection && i < min(len(places), limit); i++ {
		view.Parts = append(view.Parts, Part{Value: madeUp(func(int) View { return leaf(places[i]) })})
	}
	return view, true
}

func (p *Printer) bufferView(v heap.Value, _ *types.Constr, limit int) (View, bool) {
	const store, used, size = 0, 1, 3
	if !p.isData(v, size) || !p.Heap.Is(p.Heap.Field(v, store), code.TagString) {
		return View{}, false
	}
	contents := p.Heap.Bytes(p.Heap.Field(v, store))
	length, fits := p.count(p.Heap.Field(v, used), len(contents))
	return leaf("<buffer " + stringText(p.textView(Text, contents[:length], limit)) + ">"), fits
}

// count reads an integer that must be from 0 to most.
func (p *Printer) count(v heap.Value, most int) (int, bool) {
	if !v.IsInt() || v.Int() < 0 || v.Int() > int64(most) {
		return 0, false
	}
	return int(v.Int()), true
}

func (p *Printer) channelView(v heap.Value, name *types.Constr, _ int) (View, bool) {
	if !p.Heap.Is(v, 0) || p.Heap.Length(v) == 0 || !p.Heap.Field(v, 0).IsInt() {
		return View{}, false
	}
	return leaf("<" + name.Path.Last() + " " + descriptorText(p.Heap.Field(v, 0).Int()) + ">"), true
}

func (p *Printer) descriptorView(v heap.Value, _ *types.Constr, _ int) (View, bool) {
	return leaf("<file_descr " + descriptorText(v.Int()) + ">"), v.IsInt()
}

func descriptorText(number int64) string {
	switch number {
	case -1:
		return "closed"
	case 0, 1, 2:
		return []string{"stdin", "stdout", "stderr"}[number]
	default:
		return fmt.Sprint(number)
	}
}

func (p *Printer) addressView(v heap.Value, _ *types.Constr, _ int) (View, bool) {
	if !p.Heap.Is(v, code.TagString) {
		return View{}, false
	}
	address, isValid := netip.AddrFromSlice(p.Heap.Bytes(v))
	return leaf("<inet_addr " + address.String() + ">"), isValid
}

func (p *Printer) ucharView(v heap.Value, _ *types.Constr, _ int) (View, bool) {
	return leaf(fmt.Sprintf("<uchar U+%04X>", v.Int())), v.IsInt()
}

// formatView shows a format as it is written, which is also how it is held.
func (p *Printer) formatView(v heap.Value, _ *types.Constr, limit int) (View, bool) {
	if !p.Heap.Is(v, code.TagString) {
		return View{}, false
	}
	return p.text(Text, v, limit), true
}

// sequenceView shows no element, since to get one is to run the program's code.
func (p *Printer) sequenceView(v heap.Value, _ *types.Constr, _ int) (View, bool) {
	return leaf("<seq>"), p.Heap.Is(v, code.TagClosure)
}

// anyView shows an Obj.t, which may be of any type, or an Obj.Ephemeron.t.
func (p *Printer) anyView(v heap.Value, _ *types.Constr, limit int) (View, bool) {
	if p.Heap.Is(v, code.TagAbstract) {
		return leaf("<abstr>"), true
	}
	return p.View(Value{Word: v}, limit), true
}
