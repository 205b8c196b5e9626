package views

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A kind is a type: a base, an *arrow, a *variable, an *object, a prototype or an
// *existential. Types are immutable.
type kind interface {
	// free returns the variables that the type mentions and does not bind.
	free() []*variable
	// size is the number of its nodes.
	size() int
}

type base string

const (
	intType    base = "int"
	boolType   base = "bool"
	stringType base = "string"
	unitType   base = "unit"
)

// A variable is the type of self. It stands for any object that has its views.
type variable struct {
	name  string
	views []*view
}

type arrow struct {
	summary
	param, result kind
}

type object struct {
	summary
	methods
	views []*view // in order of creation
}

// A prototype has the parts of an object's type. Its methods may be abstract, and none of
// them or of its views has been forgotten.
type prototype struct{ *object }

// An existential is the type of a package, in which the view bound stands for some views.
type existential struct {
	summary
	bound *view
	body  kind
}

// methods is an interface: the methods of an object whose own type is self.
type methods struct {
	self *variable
	list []method
}

type method struct {
	name string
	kind kind
	// label is the fresh label of a method of a class, or of a class's view.
	label    string
	abstract bool
}

// A view is a name for an interface. That of a class starts as the interface that the class
// was defined with, and becomes narrower or abstract as the program goes on.
type view struct {
	name      string
	number    int
	methods   *methods // nil once it is abstract
	covariant bool     // whether its interface is, or was
	ofClass   bool
	// identity tells the view from all others at run time. It is nil if no prototype can have the view.
	identity   ir.Expr
	isCaptured bool
	// standsForMore says that some code expects of each object with this view what only the
	// instances of its class have. Figure 5.9 marks those with a second view, which types leave out here.
	standsForMore bool
}

type summary struct {
	variables []*variable
	nodes     int
}

func (base) free() []*variable        { return nil }
func (base) size() int                { return 1 }
func (v *variable) free() []*variable { return []*variable{v} }
func (*variable) size() int           { return 1 }
func (s *summary) free() []*variable  { return s.variables }
func (s *summary) size() int          { return 1 + s.nodes }

func (s *summary) add(k kind, bound *variable) {
	s.nodes = min(s.nodes+k.size(), maxTypeSize)
	for _, v := range k.free() {
		if v != bound && !slices.Contains(s.variables, v) {
			s.variables = append(s.variables, v)
		}
	}
}

// maxTypeSize bounds the nodes of a type once class names are expanded.
const maxTypeSize = 100_000

func newArrow(param, result kind) *arrow {
	a := &arrow{param: param, result: result}
	a.add(param, nil)
	a.add(result, nil)
	return a
}

func newExistential(bound *view, body kind) *existential {
	e := &existential{bound: bound, body: body}
	e.add(body, nil)
	return e
}

// sortedViews returns a set of views in order of creation.
func sortedViews(views []*view) []*view {
	return slices.Compact(slices.SortedStableFunc(slices.Values(views), func(a, b *view) int { return a.number - b.number }))
}

func newObject(m methods, views []*view) *object {
	o := &object{methods: m, views: sortedViews(views)}
	for _, method := range m.list {
		o.add(method.kind, m.self)
	}
	return o
}

func (m methods) index(name string) int {
	return slices.IndexFunc(m.list, func(method method) bool { return method.name == name })
}

// of returns the interface as it is for an object of type self.
func (m methods) of(t typer, self kind) []method {
	t.build(len(m.list))
	list := slices.Clone(m.list)
	for i := range list {
		list[i].kind = t.substitute(list[i].kind, m.self, self)
	}
	return list
}

func (t typer) substitute(k kind, v *variable, with kind) kind {
	if !slices.Contains(k.free(), v) {
		return k
	}
	t.build(len(k.free()))
	switch k := k.(type) {
	case *arrow:
		return newArrow(t.substitute(k.param, v, with), t.substitute(k.result, v, with))
	case *object:
		// The binder is renamed, since with may mention it.
		self := &variable{}
		inner := methods{v, k.of(t, self)}
		return newObject(methods{self, inner.of(t, with)}, k.views)
	case prototype:
		return prototype{t.substitute(k.object, v, with).(*object)}
	case *existential:
		return newExistential(k.bound, t.substitute(k.body, v, with))
	}
	return with
}

// reveal returns the type of a package's contents, if its bound view stands for these.
func (e *existential) reveal(t typer, views ...*view) kind {
	return t.substituteView(e.body, e.bound, views)
}

func (t typer) substituteView(k kind, v *view, with []*view) kind {
	t.visit(len(viewsOf(k)))
	switch k := k.(type) {
	case *arrow:
		param, result := t.substituteView(k.param, v, with), t.substituteView(k.result, v, with)
		if param != k.param || result != k.result {
			t.build(0)
			return newArrow(param, result)
		}
	case *object:
		return t.substituteViewInObject(k, v, with)
	case prototype:
		return prototype{t.substituteViewInObject(k.object, v, with)}
	case *existential:
		if k.bound == v {
			break
		}
		if body := t.substituteView(k.body, v, with); body != k.body {
			t.build(0)
			return newExistential(k.bound, body)
		}
	}
	return k
}

// substituteViewInObject shares the list of methods if none of them mentions v.
func (t typer) substituteViewInObject(o *object, v *view, with []*view) *object {
	var list []method
	for i, m := range o.list {
		changed := t.substituteView(m.kind, v, with)
		if changed == m.kind {
			continue
		}
		if list == nil {
			t.build(len(o.list))
			list = slices.Clone(o.list)
		}
		list[i].kind = changed
	}
	place := slices.Index(o.views, v)
	if list == nil && place < 0 {
		return o
	}
	result := *o // views are no part of its summary
	if list != nil {
		result.list = list
	}
	if place >= 0 {
		t.build(len(o.views) + len(with))
		result.views = sortedViews(slices.Concat(o.views[:place], o.views[place+1:], with))
	}
	return &result
}

// eachView visits the views that a type mentions and does not bind.
func (t typer) eachView(k kind, visit func(*view)) {
	t.visit(len(viewsOf(k)))
	switch k := k.(type) {
	case *arrow:
		t.eachView(k.param, visit)
		t.eachView(k.result, visit)
	case *object:
		for _, m := range k.list {
			t.eachView(m.kind, visit)
		}
		for _, v := range k.views {
			visit(v)
		}
	case prototype:
		t.eachView(k.object, visit)
	case *existential:
		t.eachView(k.body, func(v *view) {
			if v != k.bound {
				visit(v)
			}
		})
	}
}

func (t typer) mentions(k kind, wanted *view) (found bool) {
	t.eachView(k, func(v *view) { found = found || v == wanted })
	return found
}

// asObject returns the type of the objects that a prototype becomes. It leaves other types as they are.
func asObject(k kind) kind {
	if p, ok := k.(prototype); ok {
		return p.object
	}
	return k
}

func viewsOf(k kind) []*view {
	switch k := k.(type) {
	case *variable:
		return k.views
	case *object:
		return k.views
	}
	return nil
}

// A typer has the operations that traverse types, and charges them to the budget.
// Types share their parts, so a small source can have large ones.
type typer struct{ budget *source.Budget }

// visit counts the reading of some parts of types, and build their making.
func (t typer) visit(parts int) { t.budget.Spend(1 + parts) }
func (t typer) build(parts int) { t.budget.Spend((1 + parts) * dialect.NodeSteps / 2) }
