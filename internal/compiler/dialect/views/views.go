// Package views is the front end of the objects with views of Vouillon, "Conception et
// réalisation d'une extension du langage ML avec des objets", chapter 5, in which a
// subclass may hide any method.
//
// It checks and lowers each expression in one step, and gives objects two representations.
//
// In an instance of a class, each method that a class adds has a fresh label, and a view
// maps names to those labels at compile time. The public label of a name holds a stub that
// sends the fresh one, so hiding costs nothing.
//
// An object that is built from a prototype carries its dictionaries: see dictionary.go.
package views

import (
	"fmt"
	"maps"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

type translator struct {
	*dialect.Builder
	typer
	scope
	variables dialect.Names[*variable]
	prefix    string // "M." inside a module
	title     string // of the enclosing function
	created   int    // views and labels so far
	inherited int    // counted against maxInherited
	// captured holds the names of the views that some "with" may capture.
	captured       map[string]bool
	prototypeClass *prototypeClass      // nil until it is needed
	installers     map[*methods]ir.Expr // see stubInstaller
	// undo, inside a module or a local declaration, ends the scopes of its definitions, which are in own.
	undo []func()
	own  *scope
}

type scope struct {
	values  dialect.Names[value]
	classes dialect.Names[*class]
	views   dialect.Names[*view]
}

func newScope() scope {
	return scope{dialect.Names[value]{}, dialect.Names[*class]{}, dialect.Names[*view]{}}
}

// A value is a translated expression. One in a scope is an atom.
type value struct {
	code ir.Expr
	kind kind
	// waits is the number of arguments, if known, that it takes before it does anything.
	waits int
}

// Translate adds the program in b's file to its unit, and returns the types of its values.
func Translate(b *dialect.Builder) (signature string, err error) {
	defer source.Recover(&err)
	items, captured := parse(b.Unit.File)
	t := &translator{Builder: b, typer: typer{b.Unit.File.Budget}, scope: newScope(), variables: dialect.Names[*variable]{}, captured: captured, installers: map[*methods]ir.Expr{}}
	t.predefine()
	var listing strings.Builder
	for _, it := range items {
		t.item(it)
		if b, ok := it.(*binding); ok && b.name.Text != "" {
			fmt.Fprintf(&listing, "val %s : %s\n", b.name.Text, t.signatureText(t.values[b.name.Text].kind))
		}
	}
	return listing.String(), nil
}

func (t *translator) predefine() {
	for _, f := range t.Predefined() {
		t.values[f.Name] = value{code: f.Code, kind: newArrow(base(f.Param), base(f.Result))}
	}
}

func (t *translator) item(it item) {
	switch it := it.(type) {
	case *binding:
		t.definition(it)
	case *classDecl:
		t.class(it, t.defineGlobal)
	case *viewDecl:
		t.viewDeclaration(it, t.defineGlobal)
	case *moduleDecl:
		t.module(it)
	}
}

// define binds a name for the rest of the program, or of the body that inScope runs.
func define[T any](t *translator, names func(*scope) dialect.Names[T], name string, meaning T) {
	unbind := names(&t.scope).Bind(name, meaning)
	if t.own != nil {
		t.undo, names(t.own)[name] = append(t.undo, unbind), meaning
	}
}

func valuesOf(s *scope) dialect.Names[value]   { return s.values }
func classesOf(s *scope) dialect.Names[*class] { return s.classes }
func viewsIn(s *scope) dialect.Names[*view]    { return s.views }

func (t *translator) definition(b *binding) {
	t.title = t.prefix + b.name.Text
	if b.name.Text == "" {
		t.Add("", b.span, t.bound(b, nil).code)
		return
	}
	symbol := t.Symbol(b.name.Text)
	name := ir.Expr(ir.Global{Symbol: symbol})
	if len(b.params) > 0 {
		name = ir.Known{Symbol: symbol, Arity: len(b.params)}
	}
	v := t.bound(b, name)
	t.Add(symbol, b.span, v.code)
	t.Note(dialect.GlobalPlace(symbol), noteOf(v.kind))
	v.code = name
	define(t, valuesOf, b.name.Text, v)
}

// inScope runs body in a scope of its own, and returns what it defines.
func (t *translator) inScope(body func()) scope {
	own := newScope()
	outerOwn, outerUndo := t.own, t.undo
	t.own, t.undo = &own, nil
	body()
	for i := len(t.undo) - 1; i >= 0; i-- {
		t.undo[i]()
	}
	t.own, t.undo = outerOwn, outerUndo
	return own
}

func (t *translator) module(m *moduleDecl) {
	t.prefix = m.name.Text + "."
	defined := t.inScope(func() {
		for _, it := range m.items {
			t.item(it)
		}
	})
	exported := t.inScope(func() {
		for _, spec := range m.specs {
			if class, ok := spec.(*classDecl); ok {
				t.seal(class, implementation(defined.classes, m, "class", class.name))
				continue
			}
			val := spec.(typed)
			v, k := implementation(defined.values, m, "value", val.name), t.kindOf(val.kind)
			t.require(v.kind, k, val.name.Span, "The value "+val.name.Text)
			v.kind = k
			define(t, valuesOf, val.name.Text, v)
		}
	})
	t.visit(len(t.values) + len(t.classes) + len(t.views))
	export(t.values, exported.values, t.prefix)
	export(t.classes, exported.classes, t.prefix)
	export(t.views, exported.views, t.prefix)
	for name, v := range exported.views {
		v.name = t.prefix + name
	}
	t.prefix = ""
}

func implementation[T any](defined dialect.Names[T], m *moduleDecl, what string, name token) T {
	meaning, ok := defined[name.Text]
	if !ok {
		panic(source.Errorf(name.Span, "The module %s does not define the %s %s.", m.name.Text, what, name.Text))
	}
	return meaning
}

// export adds a module's names to all, in place of those of an earlier one with its prefix.
func export[T any](all, own dialect.Names[T], prefix string) {
	maps.DeleteFunc(all, func(name string, _ T) bool { return strings.HasPrefix(name, prefix) })
	for name, meaning := range own {
		all[prefix+name] = meaning
	}
}

// require checks that something of type found may be used as one of type wanted.
func (t *translator) require(found, wanted kind, span source.Span, what string) {
	holds, reason := t.subtype(found, wanted)
	if holds {
		return
	}
	foundText, wantedText, note := t.showBoth(found, wanted)
	message := fmt.Sprintf("%s has type %s\nbut must have type %s.\n%s", what, foundText, wantedText, reason)
	panic(source.Errorf(span, "%s%s", strings.TrimSpace(message), note))
}
