package prot

import (
	"maps"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks prototypes and classes (section 2.2.4 and figure 3.2). Each step of a
// composition is one rule. It changes the type that is being built, and notes where the
// definition of each method comes from.

// maxHandled bounds the labels that all the operations and variables of a program
// handle, since each use of a prototype costs as much as it has methods.
const maxHandled = 2_000_000

// A layer is what one composition adds to its parents.
type layer struct {
	*template
	parents []parent
	// origins has an entry for each defined method.
	origins map[string]origin
}

type parent struct {
	value expr
	*template
}

// An origin is a definition: one written in the layer, or else that of a parent's method.
type origin struct {
	own    *method
	parent int
	label  string // in that parent
	isCopy bool   // it has been through @ or rename
}

func (c *checker) countLabels(span source.Span, count int) {
	c.ctx.Budget.Spend(count * dialect.NodeSteps)
	c.handled += count
	if c.handled > maxHandled {
		panic(source.Errorf(span, "The prototypes and classes of this program are too large: the limit is %d methods over all their uses.", maxHandled))
	}
}

// newLayer is the empty prototype, or the rule Classe-Vide-2.
func (c *checker) newLayer(f form) *layer {
	empty := &template{
		isClass: f == classForm, methods: map[string]*types.Type{}, self: c.ctx.NewVar(), defined: labelSet{}, public: labelSet{},
	}
	return &layer{template: empty, origins: map[string]origin{}}
}

// template checks that e, described by what, is a prototype or a class, as the form asks.
func (c *checker) template(e expr, what string, f form) *template {
	k := c.expr(e)
	t, isTemplate := k.(*template)
	if !isTemplate || f != eitherForm && t.isClass != (f == classForm) {
		wanted := [...]string{prototypeForm: "a prototype", classForm: "a class", eitherForm: "a prototype or a class"}[f]
		panic(source.Errorf(e.span(), "%s must be %s, but it has type\n  %s", what, wanted, c.quote(k)))
	}
	return t
}

// operandName is what messages call the parents of a composition.
func (e *composition) operandName() string {
	last := e.steps[len(e.steps)-1]
	switch {
	case e.form == classForm:
		return "What a class inherits"
	case last.action == inheriting:
		return "This operand"
	}
	return "The operand of this operation on " + last.label.Text
}

func (c *checker) composition(e *composition) kind {
	l := c.newLayer(e.form)
	for _, s := range e.steps {
		switch s.action {
		case inheriting:
			c.inherit(l, s.parent, c.template(s.parent, e.operandName(), e.form))
		case adding:
			if l.has(s.label.Text) {
				panic(source.Errorf(s.label.Span, "This %s already has a method %s.", l.noun(), s.label.Text))
			}
			c.introduce(l, s.label.Text)
		case introducing:
			c.introduce(l, s.label.Text)
			c.define(l, s.method)
		case defining:
			c.define(l, s.method)
		case copying:
			c.copy(l, s.label, s.source)
		case hiding:
			l.hide(s.label)
		case forgetting:
			l.undefine(s.label, "forgotten")
		case publishing:
			l.public[s.label.Text] = true
		}
	}
	e.layer = l
	return l.template
}

// inherit merges a parent into a layer. Their common methods have one type, and so has self.
func (c *checker) inherit(l *layer, value expr, t *template) {
	c.countLabels(value.span(), len(t.methods)+len(t.public))
	l.isClass = t.isClass
	for _, label := range t.labels() {
		if l.has(label) {
			c.report(c.env.Unify(t.methods[label], l.methods[label]), value.span(),
				"In this "+t.noun()+", the method "+label+" has type", "but it already has type")
		} else {
			l.methods[label] = t.methods[label]
		}
		if t.defined[label] {
			l.setOrigin(label, origin{parent: len(l.parents), label: label})
		}
	}
	c.report(c.env.Unify(t.self, l.self), value.span(), "In this "+t.noun()+", self has type", "but it already has type")
	maps.Copy(l.public, t.public)
	l.parents = append(l.parents, parent{value, t})
}

// introduce adds an abstract method, unless the layer has one of that name.
func (c *checker) introduce(l *layer, label string) {
	if !l.has(label) {
		l.methods[label] = c.ctx.NewVar()
	}
}

// define checks a method's body, which sees the labels that the layer has so far.
func (c *checker) define(l *layer, m *method) {
	c.methodBody(m, complete{l.template, m}, l.method(m.label, "This "+l.noun()))
	l.setOrigin(m.label.Text, origin{own: m})
}

func (l *layer) setOrigin(label string, o origin) {
	l.defined[label] = true
	l.origins[label] = o
}

// requireDefined fails unless a method has a definition, which is about to be treated in some way.
func (l *layer) requireDefined(label token, treated string) {
	l.method(label, "This "+l.noun())
	if !l.defined[label.Text] {
		panic(source.Errorf(label.Span, "The method %s is not defined, so it cannot be %s.", label.Text, treated))
	}
}

func (c *checker) copy(l *layer, target, original token) {
	l.requireDefined(original, "copied")
	c.introduce(l, target.Text)
	c.report(c.env.Unify(l.methods[original.Text], l.methods[target.Text]), target.Span,
		"The method "+original.Text+" has type", "but the method "+target.Text+" has type")
	copied := l.origins[original.Text]
	copied.isCopy = true
	l.setOrigin(target.Text, copied)
}

func (l *layer) undefine(label token, treated string) {
	l.requireDefined(label, treated)
	delete(l.defined, label.Text)
	delete(l.origins, label.Text)
}

func (l *layer) hide(label token) {
	if l.public[label.Text] {
		panic(source.Errorf(label.Span, "The method %s is public, so it cannot be hidden.", label.Text))
	}
	l.undefine(label, "hidden")
	delete(l.methods, label.Text)
}
