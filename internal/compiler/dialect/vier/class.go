package vier

import (
	"maps"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// maxMembers bounds the sum over all classes of their members, inherited ones
// included, and of their ancestors.
const maxMembers = 4_000_000

// A class is also a type. Int and Null are classes without tables of members.
type class struct {
	name    string
	parent  *class
	depth   int
	fields  dialect.Names[field]
	methods dialect.Names[method]

	shape, initialiser ir.Expr
	constructor        ir.Global
}

type field struct {
	index int
	kind  *class
}

type method struct {
	index  int
	params []*class
	result *class
}

func (c *class) isClass() bool { return c.fields != nil }

func (f field) get(object ir.Expr) ir.Expr {
	return &ir.Op{Op: code.MutableField, A: int32(code.FirstVariable + f.index), Args: []ir.Expr{object}}
}

func (f field) set(object, value ir.Expr) ir.Expr {
	op := &ir.Op{Op: code.SetField, A: int32(code.FirstVariable + f.index), Args: []ir.Expr{object, value}}
	if !f.kind.isClass() {
		op.B = 1
	}
	return op
}

func (t *translator) declare(name string, parent *class) *class {
	c := &class{
		name: name, parent: parent, fields: dialect.Names[field]{}, methods: dialect.Names[method]{},
		constructor: ir.Global{Symbol: t.Symbol(name)},
	}
	if parent != nil {
		c.depth = parent.depth + 1
	}
	t.classes[name] = c
	return c
}

func (t *translator) declareClass(d classDecl, parent *class) {
	if d.parent.Text != "" {
		if parent = t.classes[d.parent.Text]; parent == nil {
			panic(source.Errorf(d.parent.Span, "The class %s extends %s, which is not defined before it.", d.name.Text, d.parent.Text))
		}
	}
	if t.classes[d.name.Text] != nil {
		panic(source.Errorf(d.name.Span, "The class %s is already defined.", d.name.Text))
	}
	t.declare(d.name.Text, parent)
}

func (t *translator) declareMembers(d classDecl) {
	c := t.classes[d.name.Text]
	if t.members += c.depth + len(c.parent.fields) + len(c.parent.methods); t.members > maxMembers {
		panic(source.Errorf(d.name.Span, "The classes inherit too much: the limit is %d members and ancestors in all.", maxMembers))
	}
	t.Spend(d.name.Span, 1+(len(c.parent.fields)+len(c.parent.methods))/2)
	maps.Copy(c.fields, c.parent.fields)
	maps.Copy(c.methods, c.parent.methods)
	type key struct {
		name     string
		isMethod bool
	}
	own := map[key]bool{}
	for _, m := range d.members {
		if own[key{m.name.Text, m.isMethod}] {
			panic(source.Errorf(m.name.Span, "The class %s defines %s twice.", c.name, m.name.Text))
		}
		if own[key{m.name.Text, m.isMethod}] = true; m.isMethod {
			t.declareMethod(c, m)
		} else {
			t.declareField(c, m)
		}
	}
}

func (t *translator) declareField(c *class, m member) {
	kind := t.typeNamed(m.kind)
	inherited, redefines := c.fields[m.name.Text]
	if !redefines {
		c.fields[m.name.Text] = field{len(c.fields), kind}
	} else if inherited.kind != kind {
		panic(source.Errorf(m.name.Span, "The field %s has type %s here but is inherited with type %s, which it must keep.",
			m.name.Text, kind.name, inherited.kind.name))
	}
}

func (t *translator) declareMethod(c *class, m member) {
	name := m.name.Text
	declared := method{index: len(c.methods), result: t.typeNamed(m.kind)}
	for _, p := range m.params {
		declared.params = append(declared.params, t.typeNamed(p.kind))
	}
	if inherited, overrides := c.methods[name]; overrides {
		declared.index = inherited.index
		if len(inherited.params) != len(declared.params) {
			panic(source.Errorf(m.name.Span, "The method %s has %d parameters, but overrides one with %d.", name, len(declared.params), len(inherited.params)))
		}
		for i, kind := range inherited.params {
			if !t.isSubtype(kind, declared.params[i]) {
				panic(source.Errorf(m.params[i].kind.Span, "The method %s takes %s here, but overrides one that takes any %s.", name, declared.params[i].name, kind.name))
			}
		}
		if !t.isSubtype(declared.result, inherited.result) {
			panic(source.Errorf(m.kind.Span, "The method %s returns %s, but overrides one that returns %s.", name, declared.result.name, inherited.result.name))
		}
	}
	c.methods[name] = declared
}

func (t *translator) typeNamed(name token) *class {
	switch name.Kind {
	case "Int":
		return t.intType
	case "Null":
		return t.nullType
	}
	return t.classes.Find(name, "class")
}

func (t *translator) isSubtype(a, b *class) bool { return t.upperBound(a, b) == b }

// upperBound returns the least upper bound of two types, or nil.
func (t *translator) upperBound(a, b *class) *class {
	switch {
	case a == t.nullType && b.isClass():
		return b
	case b == t.nullType && a.isClass():
		return a
	}
	t.Unit.File.Budget.Spend((a.depth + b.depth) / 8)
	for a != b && a != nil && b != nil {
		if a.depth > b.depth {
			a = a.parent
		} else {
			b = b.parent
		}
	}
	if a != b {
		return nil
	}
	return a
}

// layout lists the members of c, with no method defined yet. Inherited members come
// first, so a field has one slot in all classes.
func (c *class) layout(symbol string) *ir.Class {
	layout := &ir.Class{
		Name: c.name, Symbol: symbol,
		Variables: make([]code.ClassVariable, len(c.fields)), Methods: make([]ir.Method, len(c.methods)),
	}
	for name, f := range c.fields {
		layout.Variables[f.index] = code.ClassVariable{Name: name, Mutable: true}
	}
	for name, m := range c.methods {
		layout.Methods[m.index] = ir.Method{Name: name, Public: true}
	}
	if c.parent != nil {
		layout.Parents = []code.Parent{{Variables: dialect.Indices(len(c.parent.fields)), Concrete: dialect.Indices(len(c.parent.methods))}}
	}
	return layout
}
