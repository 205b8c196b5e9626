package prot

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks what makes and uses objects: new, the two sends and update (section 2.2.4).

// methodType wraps the type of a method as an object type holds it.
func (c *checker) methodType(t *types.Type) *types.Type { return c.ctx.New(&types.Poly{Body: t}) }

// publicSend is the rule Sélection.
func (c *checker) publicSend(e *publicSend) kind {
	label := e.label.Text
	receiver := c.simplify(e.receiver.span(), "The receiver of "+label, c.expr(e.receiver))
	found, missing := c.env.FilterMethod(receiver, label)
	if missing != nil {
		panic(source.Errorf(e.at, "This receiver has type\n  %s\nIt has no public method %s.", c.quote(simple{receiver}), label))
	}
	result := c.ctx.NewVar()
	c.unify(e.at, "The method "+label, c.methodType(result), found)
	return simple{result}
}

// internalSend is the rule Sélection-Privée.
func (c *checker) internalSend(e *internalSend) kind {
	k := c.expr(e.receiver)
	self, isSelf := k.(complete)
	if !isSelf {
		panic(source.Errorf(e.at, "An internal send of %s needs self or a copy of it, but this receiver has type\n  %s", e.label.Text, c.quote(k)))
	}
	e.owner = self.owner
	return simple{self.method(e.label, "Here self")}
}

// method returns the type of a method of t, which messages call subject.
func (t *template) method(label token, subject string) *types.Type {
	if !t.has(label.Text) {
		panic(source.Errorf(label.Span, "%s has no method %s.", subject, label.Text).Suggest(label.Text, t.labels()))
	}
	return t.methods[label.Text]
}

// update is the rule Redéfinition on a copy of self, and Définition on a prototype.
func (c *checker) update(e *update) kind {
	label := e.method.label
	k := c.expr(e.target)
	if self, isSelf := k.(complete); isSelf {
		e.owner = self.owner
		c.updated[label.Text] = true
		c.methodBody(e.method, self, self.method(label, "Here self"))
		return self
	}
	prototype, isTemplate := k.(*template)
	if !isTemplate || prototype.isClass {
		panic(source.Errorf(e.at, "The method %s can be replaced only in self, a copy of self or a prototype, but this has type\n  %s", label.Text, c.quote(k)))
	}
	e.layer = c.newLayer(prototypeForm)
	c.inherit(e.layer, e.target, prototype)
	c.define(e.layer, e.method)
	return e.layer.template
}

func (c *checker) methodBody(m *method, self complete, wanted *types.Type) {
	m.result = simple{wanted}
	defer c.declare(m.self, self)()
	c.expect(m.body, "The body of the method "+m.label.Text, wanted)
}

// creation is the rules Constr and Classe-Création.
func (c *checker) creation(e *creation) kind {
	made := c.template(e.template, "The operand of new", eitherForm)
	for _, label := range made.labels() {
		if !made.defined[label] {
			panic(source.Errorf(e.at, "This %s has no instances, since its method %s is not defined.", made.noun(), label))
		}
	}
	e.layer = c.newLayer(eitherForm)
	c.inherit(e.layer, e.template, made)
	e.layer.public = publicSet(e, made)

	var fields []types.Field
	for _, label := range sorted(e.layer.public) {
		if !made.has(label) {
			panic(source.Errorf(e.at, "This %s has no method %s to make public.", made.noun(), label).Suggest(label, made.labels()))
		}
		fields = append(fields, types.Field{Name: label, Type: c.methodType(made.methods[label])})
	}
	instance := c.ctx.NewObject(fields, nil)
	c.report(c.env.Unify(instance, made.self), e.at, "This instance has type", "but its methods use it at type")
	return simple{instance}
}

// publicSet returns the methods that an instance shows. A class has chosen them
// already (section 3.2.1), so labels after new can only repeat its choice.
func publicSet(e *creation, made *template) labelSet {
	switch {
	case !e.hasLabels && !made.isClass:
		panic(source.Errorf(e.at, "An instance of a prototype needs the list of its public methods, as in new %s.", spellSet(made.defined)))
	case !e.hasLabels:
		return made.public
	}
	listed := labelSet{}
	for _, label := range e.labels {
		if made.isClass && !made.public[label.Text] {
			panic(source.Errorf(label.Span, "The method %s is not public in this class.", label.Text))
		}
		listed[label.Text] = true
	}
	for _, label := range sorted(made.public) {
		if !listed[label] {
			panic(source.Errorf(e.at, "The method %s is public in this class, but is not listed.", label))
		}
	}
	return listed
}
