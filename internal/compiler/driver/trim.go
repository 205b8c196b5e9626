package driver

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

// Most of the time of building a script would go to library code that the linker then
// drops. So the library's implementations are trimmed before they are checked: a
// definition stays only if its name is a word of the script, or of a definition that
// stays. Interfaces are left whole, and the program is the same as without trimming.
//
// Words do not tell of every use: a whole module may be packed, for one. Code that
// reaches a trimmed value fails the build, which Compile repeats with the whole library.

// maxScript is the size of source above which the library is a small part of the work,
// and a second build would cost more than trimming saves.
const maxScript = 32 << 10

// A trimmer knows which definitions of the library a script may use.
type trimmer struct {
	words map[string]bool
	units map[string]*trimmedUnit
	// waiting holds, by name, the definitions that no word has called for.
	waiting map[string][]*definition
}

type trimmedUnit struct {
	file        *source.File
	definitions []*definition
}

// A definition is a top-level item of a library unit.
type definition struct {
	item  syntax.StructureItem
	names []string // none if it must stay
	kept  bool
}

// newTrimmer returns nil unless files is one short ML source.
func newTrimmer(files []*source.File, o Options) *trimmer {
	if len(files) != 1 || len(files[0].Text) > maxScript || filepath.Ext(files[0].Name) == ".mli" || dialectOf(files[0]) != nil {
		return nil
	}
	t := &trimmer{words: map[string]bool{}, units: map[string]*trimmedUnit{}, waiting: map[string][]*definition{}}
	for _, text := range []string{"Stdlib " + finishName, o.Host, files[0].Text} {
		t.read(text)
	}
	return t
}

func isWordByte(c byte) bool {
	return c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' || c == '_'
}

// read keeps whatever the words of a text name.
func (t *trimmer) read(text string) {
	start := 0
	for i := 0; i <= len(text); i++ {
		if i < len(text) && isWordByte(text[i]) {
			continue
		}
		if word := text[start:i]; word != "" && !t.words[word] {
			t.words[word] = true
			for _, d := range t.waiting[word] {
				t.keep(d)
			}
			if word[0] >= 'A' && word[0] <= 'Z' {
				t.open(word)
			}
		}
		start = i + 1
	}
}

func (t *trimmer) keep(d *definition) {
	if !d.kept {
		d.kept = true
		span := d.item.Pos()
		t.read(span.File.Text[span.Start:span.End])
	}
}

// open reads the library's unit of a name, if there is one.
func (t *trimmer) open(unit string) {
	name, text, ok := stdlib.Implementation(unit)
	if !ok {
		return
	}
	u := &trimmedUnit{file: source.NewFile(name, string(text))}
	t.units[unit] = u
	for _, item := range must(syntax.ParseImplementation(u.file)) {
		d := &definition{item: item, names: definedNames(item)}
		u.definitions = append(u.definitions, d)
		for _, name := range d.names {
			t.waiting[name] = append(t.waiting[name], d)
		}
		if d.names == nil || slices.ContainsFunc(d.names, func(name string) bool { return t.words[name] }) {
			t.keep(d)
		}
	}
}

// definedNames returns the names of an item that can be left out: values that are
// named by words, and aliases of modules.
func definedNames(item syntax.StructureItem) (names []string) {
	switch item := item.(type) {
	case *syntax.ItemValue:
		names = append(names, item.Name.Text)
	case *syntax.ItemModule:
		if _, alias := item.Module.(*syntax.ModulePath); alias {
			names = append(names, item.Name.Text)
		}
	case *syntax.ItemLet:
		for _, binding := range item.Bindings {
			variable, ok := binding.Pattern.(*syntax.PatVar)
			if !ok {
				return nil
			}
			names = append(names, variable.Name)
		}
	}
	if slices.ContainsFunc(names, func(name string) bool { return !isWordByte(name[0]) || strings.Contains(name, "'") }) {
		return nil
	}
	return names
}

// trim returns the items of a unit that stay, and the part of its interface that they
// implement. For each field of the whole interface, present tells if it is in that part.
func (u *trimmedUnit) trim(whole *types.Signature) (items []syntax.StructureItem, part *types.Signature, present []bool) {
	exported := map[string]bool{}
	for _, field := range typed.FieldItems(whole.Items) {
		exported[field.Ident.Name] = true
	}
	dropped := map[string]bool{}
	for _, d := range u.definitions {
		// An external that is exported as a plain value gets a numbered symbol, so all such stay.
		if _, external := d.item.(*syntax.ItemValue); d.kept || external && exported[d.names[0]] {
			items = append(items, d.item)
			continue
		}
		for _, name := range d.names {
			dropped[name] = true
		}
	}
	part = &types.Signature{}
	for _, item := range whole.Items {
		_, value := item.Decl.(*types.Value)
		_, module := item.Decl.(*types.Module)
		stays := !value && !module || !dropped[item.Ident.Name]
		if stays {
			part.Items = append(part.Items, item)
		}
		if typed.HasField(item.Decl) {
			present = append(present, stays)
		}
	}
	return items, part, present
}

// lowerTrimmed checks and lowers what stays of a library unit, and returns its exports.
func (b *build) lowerTrimmed(u *unit, env *types.Env, lowered *ir.Unit) *lower.Static {
	trimmed := b.trimmer.units[u.name]
	items, part, present := trimmed.trim(u.signature)
	lowered.File = trimmed.file
	u.checked = must(typing.Implementation(env, items, part, typing.Options{}))
	return must(b.lowering.Unit(lowered, u.checked)).Spread(present, func() {
		b.trimmedTooMuch = true
		panic(source.Errorf(source.Span{}, "The program uses a trimmed part of the library."))
	})
}
