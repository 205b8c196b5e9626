package show

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// qualified prefixes a constructor or a field of a type with its module, unless
// the name alone, which belongs to the type visible, already means it.
func (p *Printer) qualified(name string, typ, visible *types.Path) string {
	if name == "::" {
		name = "(::)"
	}
	if typ.Parent == nil || typ == visible {
		return name
	}
	return printer.New(p.Env).PathIn(types.Modules, typ.Parent) + "." + name
}

func (p *Printer) constructed(v heap.Value, name *types.Constr) (View, bool) {
	all := p.Env.ConstructorsOf(name.Path)
	i := slices.IndexFunc(all, func(k *types.Constructor) bool {
		if k.Kind == types.BlockConstructor {
			return p.Heap.Is(v, code.Tag(k.Tag))
		}
		return k.Kind == types.UnboxedConstructor || v == heap.Int(int64(k.Tag))
	})
	if i < 0 {
		return View{}, false
	}
	var visible *types.Path
	if k := p.Env.LookupConstructor(all[i].Name); k != nil {
		visible = k.TypePath()
	}
	return p.arguments(v, all[i], p.qualified(all[i].Name, name.Path, visible), name.Args)
}

// arguments decodes a value made by k, at a type with the given arguments.
func (p *Printer) arguments(v heap.Value, k *types.Constructor, text string, typeArgs []*types.Type) (View, bool) {
	view, first := View{Kind: Constructor, Text: text}, 0
	if k.Kind == types.ExtensionConstructor {
		first = 1
	}
	view.Wrapper = k.Inline != nil || k.Kind == types.UnboxedConstructor
	if len(k.Args) > 0 && !view.Wrapper && !p.isData(v, first+len(k.Args)) {
		return View{}, false
	}
	params := k.Result.Desc().(*types.Constr).Args
	for i, arg := range p.argumentTypes(k, params, typeArgs) {
		part := Part{Value: Value{Word: v, Type: arg}}
		if !view.Wrapper {
			part.Word = p.Heap.Field(v, first+i)
		}
		view.Parts = append(view.Parts, part)
	}
	return view, true
}

// argumentTypes returns the types of a constructor's arguments, each nil if it does not fit.
func (p *Printer) argumentTypes(k *types.Constructor, params, typeArgs []*types.Type) []*types.Type {
	if k.Generalized && p.Reveal {
		// The arguments share their existential types. So in "Dyn (Int, 1)", printing the
		// witness Int tells the type of what follows it.
		all := p.instance(params, types.NewGeneric(&types.Tuple{Elems: k.Args}), typeArgs)
		if all == nil { // the index is abstract here, but the constructor says what it holds
			return p.Env.Ctx().Instances(k.Args...)
		}
		return all.Desc().(*types.Tuple).Elems
	}
	argumentTypes := make([]*types.Type, len(k.Args))
	for i, arg := range k.Args {
		argumentTypes[i] = p.instance(params, arg, typeArgs)
	}
	return argumentTypes
}

func (p *Printer) record(v heap.Value, name *types.Constr, decl *types.TypeDecl) (View, bool) {
	count, first := len(decl.Fields), 0
	if decl.Layout == types.ExtensionRecord {
		first = 1
	}
	var view View
	switch {
	case decl.Layout == types.UnboxedRecord || decl.Unboxed:
		view = View{Kind: Record, Wrapper: true, Parts: []Part{{Value: Value{Word: v}}}}
	case p.isData(v, first+count) || p.isFlat(v) && p.Heap.Length(v) == count:
		view = p.fields(Record, v, first, count)
	default:
		return View{}, false
	}
	for i := range view.Parts {
		view.Parts[i].Label = printer.Spelling(p.Env, decl.Fields[i].Name)
		view.Parts[i].Type = p.instance(decl.Params, decl.Fields[i].Type, name.Args)
	}
	// The path of an inline record ends with its constructor.
	if initial, _ := utf8.DecodeRuneInString(name.Path.Last()); !unicode.IsUpper(initial) {
		var visible *types.Path
		if fields := p.Env.LookupFields(decl.Fields[0].Name); len(fields) > 0 {
			visible = fields[0].TypePath()
		}
		view.Text = p.qualified("", name.Path, visible)
	}
	return view, true
}

// constructorOf returns the extension constructor that made v, and its name.
func (p *Printer) constructorOf(v heap.Value) (constructor heap.Value, name string, ok bool) {
	constructor = v
	if p.Heap.Is(v, 0) && p.Heap.Length(v) > 0 {
		constructor = p.Heap.Field(v, 0)
	}
	if !p.Heap.Is(constructor, code.TagExtension) || !p.Heap.Is(p.Heap.Field(constructor, 0), code.TagString) {
		return 0, "", false
	}
	return constructor, p.Heap.String(p.Heap.Field(constructor, 0)), true
}

// extended decodes an exception or another value of an extensible type.
func (p *Printer) extended(v heap.Value, typ *types.Constr, limit int) (View, bool) {
	constructor, name, ok := p.constructorOf(v)
	if !ok {
		return View{}, false
	}
	k := p.findExtension(name, constructor)
	if p.Declaration != nil {
		k = p.Declaration(name, constructor, k)
	}
	if k != nil && len(k.Result.Desc().(*types.Constr).Args) == len(typ.Args) {
		if view, ok := p.arguments(v, k, p.shownName(name), typ.Args); ok && (len(k.Args) == 0) == (v == constructor) {
			return view, true
		}
	}
	if typ.Path.Builtin() != types.Exn && !p.Reveal {
		return leaf("<extension>"), true
	}
	view := p.unknownExtension(v, constructor, name, limit)
	if !p.Reveal {
		p.guessScalars(view.Parts)
	}
	return view, true
}

// shownName spells the name that a constructor has at run time, with its unit as users call it.
func (p *Printer) shownName(name string) string {
	unit, rest, _ := strings.Cut(name, ".")
	ctx := p.Env.Ctx()
	if ctx.Shown == nil || !strings.Contains(unit, "__") {
		return name
	}
	shown := ctx.Shown(ctx.UnitIdent(unit).Path())
	if shown == "" {
		return name
	}
	return shown + "." + rest
}

// findExtension looks a constructor up by the dotted name that it has at run time.
func (p *Printer) findExtension(name string, constructor heap.Value) *types.Constructor {
	for modules := strings.Split(name, "."); len(modules) > 0; modules = modules[1:] {
		for _, k := range p.constructorsNamed(modules[:len(modules)-1], modules[len(modules)-1]) {
			if k.Kind != types.ExtensionConstructor {
				continue
			}
			if p.Extension == nil {
				return k
			}
			if actual, known := p.Extension(k.Path); !known || actual == constructor {
				return k
			}
		}
		if !p.Reveal { // only the debugger's scope may be inside the constructor's module
			break
		}
	}
	return nil
}

func (p *Printer) constructorsNamed(modules []string, name string) []*types.Constructor {
	if len(modules) == 0 {
		return p.Env.LookupConstructors(name)
	}
	path := p.Env.LookupModule(modules)
	if path == nil {
		return nil
	}
	return p.Env.LookupConstructorsIn(path, name)
}

func (p *Printer) unknownExtension(v, constructor heap.Value, name string, limit int) View {
	name = p.shownName(name)
	if v == constructor {
		return View{Kind: Constructor, Text: name}
	}
	view := p.fields(Constructor, v, 1, limit)
	view.Text = name
	return view
}

// guessScalars gives a type to the parts whose shape tells it, and blanks the others.
func (p *Printer) guessScalars(parts []Part) {
	ctx := p.Env.Ctx()
	for i, part := range parts {
		switch {
		case part.Word.IsInt():
			parts[i].Type = ctx.Builtin(types.Int)
		case p.Heap.Is(part.Word, code.TagString):
			parts[i].Type = ctx.Builtin(types.String)
		case p.Heap.Is(part.Word, code.TagFloat):
			parts[i].Type = ctx.Builtin(types.Float)
		default:
			parts[i].blank = true
		}
	}
}
