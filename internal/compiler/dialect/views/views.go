// Package views is the front end of the objects with views of Vouillon, "Conception et
// réalisation d'une extension du langage ML avec des objets", chapter 5, in which a
// subclass may hide any method.
//
// It checks and lowers each expression in one step. Each method that a class adds gets
// a fresh label, and a view maps names to those labels at compile time. The public
// label of a name holds a stub that sends the fresh one, so hiding costs nothing.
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
	scope
	variables dialect.Names[*variable]
	prefix    string // "M." inside a module
	title     string // of the enclosing function
	created   int    // views and labels so far
	inherited int    // counted against maxInherited
	// undo, inside a module, ends the scopes of its definitions, which are in own.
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
	t := &translator{Builder: b, scope: newScope(), variables: dialect.Names[*variable]{}}
	t.predefine()
	var listing strings.Builder
	for _, it := range parse(b.Unit.File) {
		t.item(it)
		if b, ok := it.(*binding); ok && b.name.Text != "" {
			fmt.Fprintf(&listing, "val %s : %s\n", b.name.Text, show(t.values[b.name.Text].kind))
		}
	}
	return listing.String(), nil
}

func (t *translator) predefine() {
	for name, k := range map[string]*arrow{
		"print_int": newArrow(intType, unitType), "print_newline": newArrow(unitType, unitType),
		"print_string": newArrow(stringType, unitType), "print_endline": newArrow(stringType, unitType),
		"string_of_int": newArrow(intType, stringType), "string_of_bool": newArrow(boolType, stringType),
	} {
		t.values[name] = value{code: t.Library("Stdlib", name), kind: k}
	}
	t.values["not"] = value{code: t.Runtime("negate"), kind: newArrow(boolType, boolType)}
}

func (t *translator) item(it item) {
	switch it := it.(type) {
	case *binding:
		t.definition(it)
	case *classDecl:
		t.class(it)
	case *moduleDecl:
		t.module(it)
	}
}

// define binds a name for the rest of the program or of the module.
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
	v.code = name
	define(t, valuesOf, b.name.Text, v)
}

// inModule runs body in a scope of its own, and returns what it defines.
func (t *translator) inModule(body func()) scope {
	own := newScope()
	t.own = &own
	body()
	for i := len(t.undo) - 1; i >= 0; i-- {
		t.undo[i]()
	}
	t.own, t.undo = nil, nil
	return own
}

func (t *translator) module(m *moduleDecl) {
	t.prefix = m.name.Text + "."
	defined := t.inModule(func() {
		for _, it := range m.items {
			t.item(it)
		}
	})
	exported := t.inModule(func() {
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
	if holds, reason := subtype(found, wanted); !holds {
		message := fmt.Sprintf("%s has type %s\nbut must have type %s.\n%s", what, show(found), show(wanted), reason)
		panic(source.Errorf(span, "%s", strings.TrimSpace(message)))
	}
}

// small returns k if it is within the limit.
func small[K kind](k K, span source.Span) K {
	if k.size() > maxTypeSize {
		panic(source.Errorf(span, "This type is too large: the limit is %d parts.", maxTypeSize))
	}
	return k
}

func (t *translator) kindOf(e *typeExpr) kind {
	switch name := base(e.token.Text); {
	case e.param != nil:
		return small(newArrow(t.kindOf(e.param), t.kindOf(e.result)), e.token.Span)
	case e.isObject:
		return t.objectKind(e)
	case e.token.Kind == dialect.TypeVariable:
		return t.variables.Find(e.token, "type variable")
	case name == intType || name == boolType || name == stringType || name == unitType:
		return name
	}
	return t.classes.Find(e.token, "class").instances
}

func (t *translator) objectKind(e *typeExpr) kind {
	m, seen := methods{self: &variable{name: e.token.Text}}, map[string]bool{}
	defer t.variables.Bind(e.token.Text, m.self)()
	for _, written := range e.methods {
		if seen[written.name.Text] {
			panic(source.Errorf(written.name.Span, "The method %s is listed twice.", written.name.Text))
		}
		seen[written.name.Text] = true
		m.list = append(m.list, method{name: written.name.Text, kind: t.kindOf(written.kind)})
	}
	var views []*view
	for _, name := range e.views {
		views = append(views, t.views.Find(name, "view"))
	}
	return small(newObject(m, views), e.token.Span)
}
