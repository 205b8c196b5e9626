package views

import (
	"fmt"
	"slices"
)

// A kind is a type: a base, an *arrow, a *variable or an *object. Types are immutable.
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

// methods is an interface: the methods of an object whose own type is self.
type methods struct {
	self *variable
	list []method
}

type method struct {
	name string
	kind kind
	// label is the fresh label of a method of a class or a view.
	label    string
	abstract bool
}

// A view is a name for the interface that a class had when it was defined. As the
// program goes on, the view becomes narrower or abstract.
type view struct {
	name      string
	number    int
	methods   *methods // nil once it is abstract
	covariant bool     // whether its interface is, or was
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

func newObject(m methods, views []*view) *object {
	views = slices.SortedFunc(slices.Values(views), func(a, b *view) int { return a.number - b.number })
	o := &object{methods: m, views: slices.Compact(views)}
	for _, method := range m.list {
		o.add(method.kind, m.self)
	}
	return o
}

func (m methods) index(name string) int {
	return slices.IndexFunc(m.list, func(method method) bool { return method.name == name })
}

// of returns the interface as it is for an object of type self.
func (m methods) of(self kind) []method {
	list := slices.Clone(m.list)
	for i := range list {
		list[i].kind = substitute(list[i].kind, m.self, self)
	}
	return list
}

func substitute(k kind, v *variable, with kind) kind {
	if !slices.Contains(k.free(), v) {
		return k
	}
	switch k := k.(type) {
	case *arrow:
		return newArrow(substitute(k.param, v, with), substitute(k.result, v, with))
	case *object:
		// The binder is renamed, since with may mention it.
		self := &variable{}
		inner := methods{v, k.of(self)}
		return newObject(methods{self, inner.of(with)}, k.views)
	}
	return with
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

// hasVariance reports whether v occurs in k only positively, or only negatively.
func hasVariance(k kind, v *variable, positive bool) bool {
	if !slices.Contains(k.free(), v) {
		return true
	}
	if a, ok := k.(*arrow); ok {
		return hasVariance(a.param, v, !positive) && hasVariance(a.result, v, positive)
	}
	return positive && k == v
}

// binary returns the name of a method that is not covariant in self, or "".
func (m methods) binary() string {
	for _, method := range m.list {
		if !hasVariance(method.kind, m.self, true) {
			return method.name
		}
	}
	return ""
}

// equal compares up to the names of bound variables and the order of methods.
func equal(a, b kind) bool {
	switch x := a.(type) {
	case *arrow:
		y, ok := b.(*arrow)
		return ok && equal(x.param, y.param) && equal(x.result, y.result)
	case *object:
		y, ok := b.(*object)
		return x == y || ok && len(x.list) == len(y.list) && slices.Equal(x.views, y.views) && lacks(x.methods, y.methods) == ""
	}
	return a == b
}

// lacks returns a method of wanted that found does not have at the same type, or "".
func lacks(found, wanted methods) string {
	self, kinds := &variable{}, map[string]kind{}
	for _, m := range found.of(self) {
		kinds[m.name] = m.kind
	}
	for _, m := range wanted.of(self) {
		if k := kinds[m.name]; k == nil || !equal(k, m.kind) {
			return m.name
		}
	}
	return ""
}

// subtype reports whether a is a subtype of b, by figure 5.4. If not, it may say why.
func subtype(a, b kind) (holds bool, reason string) {
	x, isArrow := a.(*arrow)
	if y, ok := b.(*arrow); ok && isArrow {
		if holds, reason = subtype(y.param, x.param); !holds {
			return false, reason
		}
		return subtype(x.result, y.result)
	}
	wanted, ok := b.(*object)
	if equal(a, b) || !ok {
		return equal(a, b), ""
	}
	switch found := a.(type) {
	case *object:
		reason = cannotForget(found.methods, found.views, wanted)
	case *variable:
		reason = cannotForget(methods{}, found.views, wanted)
	default:
		return false, ""
	}
	return reason == "", reason
}

// cannotForget says why an object with more than wanted lists is not one of those, or "".
func cannotForget(found methods, views []*view, wanted *object) string {
	if name := lacks(found, wanted.methods); name != "" {
		return fmt.Sprintf("It has no method %s of the type wanted.", name)
	}
	for _, v := range wanted.views {
		if !slices.Contains(views, v) {
			return fmt.Sprintf("It does not have the view %s.", v.name)
		}
	}
	if name := wanted.binary(); name != "" {
		return fmt.Sprintf("The method %s is binary, so no method or view may be forgotten.", name)
	}
	if i := slices.IndexFunc(wanted.views, func(v *view) bool { return !v.covariant }); i >= 0 {
		return fmt.Sprintf("The view %s has a binary method, so no method or view may be forgotten.", wanted.views[i].name)
	}
	return ""
}
