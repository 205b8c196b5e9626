package sigma

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// maxTypeSize bounds the nodes of a type once its abbreviations are expanded.
const maxTypeSize = 100_000

// A kind is a type. Equal types are one kind.
type kind struct {
	name       string // of a base type
	components map[string]*kind
	number     int
	size       int
}

type kinds struct {
	integer, boolean *kind
	objects          map[string]*kind
}

func newKinds() *kinds {
	return &kinds{&kind{name: "Int", number: -1, size: 1}, &kind{name: "Bool", number: -2, size: 1}, map[string]*kind{}}
}

func (ks *kinds) object(span source.Span, components map[string]*kind) *kind {
	k := &kind{components: components, number: len(ks.objects), size: 1}
	var key strings.Builder
	for _, label := range k.labels() {
		fmt.Fprint(&key, label, " ", components[label].number, " ")
		k.size += components[label].size
	}
	if k.size > maxTypeSize {
		panic(source.Errorf(span, "This type is too large: the limit is %d parts.", maxTypeSize))
	}
	if ks.objects[key.String()] == nil {
		ks.objects[key.String()] = k
	}
	return ks.objects[key.String()]
}

func (ks *kinds) arrow(span source.Span, param, result *kind) *kind {
	return ks.object(span, map[string]*kind{argLabel: param, valLabel: result})
}

func (k *kind) labels() []string { return slices.Sorted(maps.Keys(k.components)) }

func (k *kind) isArrow() bool {
	return len(k.components) == 2 && k.components[argLabel] != nil && k.components[valLabel] != nil
}

func (k *kind) String() string {
	var text strings.Builder
	k.write(&text, false)
	return text.String()
}

func (k *kind) write(text *strings.Builder, leftOfArrow bool) {
	switch {
	case k.components == nil:
		text.WriteString(k.name)
	case k.isArrow() && leftOfArrow:
		text.WriteByte('(')
		k.write(text, false)
		text.WriteByte(')')
	case k.isArrow():
		k.components[argLabel].write(text, true)
		text.WriteString(" -> ")
		k.components[valLabel].write(text, false)
	default:
		text.WriteByte('[')
		for i, label := range k.labels() {
			text.WriteString(strings.Repeat(", ", min(i, 1)) + label + " : ")
			k.components[label].write(text, false)
		}
		text.WriteByte(']')
	}
}

// A checker applies the first-order rules, which have no subsumption.
type checker struct {
	*kinds
	names dialect.Names[*kind]
}

// check returns the type of each phrase, a line each.
func check(phrases []phrase, ks *kinds) string {
	c := checker{ks, dialect.Names[*kind]{}}
	var signature strings.Builder
	for _, p := range phrases {
		k, name := c.term(p.term), "-"
		if p.name.Text != "" {
			name, c.names[p.name.Text] = p.name.Text, k
		}
		p.term.span.File.Budget.SpendAt(p.term.span, k.size*dialect.NodeSteps)
		fmt.Fprintf(&signature, "%s : %v\n", name, k)
	}
	return signature.String()
}

func (c checker) require(t *term, wanted *kind, what string) {
	if found := c.term(t); found != wanted {
		panic(source.Errorf(t.span, "%s must have type %v, but this has type %v.", what, wanted, found))
	}
}

func component(k *kind, label string, span source.Span) *kind {
	if k.components[label] == nil {
		panic(source.Errorf(span, "The type %v has no label %s.", k, label).Suggest(label, k.labels()))
	}
	return k.components[label]
}

func (c checker) term(t *term) *kind {
	t.span.File.Budget.SpendAt(t.span, dialect.NodeSteps)
	switch t.form {
	case leaf:
		return c.leaf(t.token)
	case object:
		return c.objectTerm(t)
	case function:
		m := t.methods[0]
		defer c.names.Bind(m.binder.Text, m.annotation)()
		return c.arrow(t.span, m.annotation, c.term(m.body))
	case invocation:
		return component(c.term(t.parts[0]), t.token.Text, t.token.Span)
	case update:
		k := c.term(t.parts[0])
		c.method(k, t.methods[0])
		return k
	case application:
		k := c.term(t.parts[0])
		c.require(t.parts[1], component(k, argLabel, t.parts[0].span), "The argument")
		return component(k, valLabel, t.parts[0].span)
	case conditional:
		c.require(t.parts[0], c.boolean, "A condition")
		k := c.term(t.parts[1])
		c.require(t.parts[2], k, "The other branch")
		return k
	}
	for _, operand := range t.parts {
		c.require(operand, c.integer, "An operand of "+t.token.Text)
	}
	if _, ok := dialect.Arithmetic(t.token.Kind); ok {
		return c.integer
	}
	return c.boolean
}

func (c checker) leaf(word token) *kind {
	switch word.Kind {
	case dialect.Number:
		return c.integer
	case dialect.Name:
		return c.names.Find(word, "name")
	}
	return c.boolean
}

func (c checker) objectTerm(t *term) *kind {
	first := slices.IndexFunc(t.methods, func(m method) bool { return !m.isField() })
	if first < 0 {
		fields := map[string]*kind{}
		for _, m := range t.methods {
			fields[m.label.Text] = c.term(m.body)
		}
		return c.object(t.span, fields)
	}
	k, defined := t.methods[first].annotation, map[string]bool{}
	for _, m := range t.methods {
		c.method(k, m)
		defined[m.label.Text] = true
	}
	for _, label := range k.labels() {
		if !defined[label] {
			panic(source.Errorf(t.span, "This object has no label %s, which its type %v lists.", label, k))
		}
	}
	return k
}

// method checks a component of an object of type k.
func (c checker) method(k *kind, m method) {
	wanted := component(k, m.label.Text, m.label.Span)
	if !m.isField() {
		if m.annotation != k {
			panic(source.Errorf(m.binder.Span, "The object has type %v, but its method %s gives it the type %v.", k, m.label.Text, m.annotation))
		}
		defer c.names.Bind(m.binder.Text, k)()
	}
	c.require(m.body, wanted, "The label "+m.label.Text)
}
