package views

import (
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// maxInherited bounds the sum over all classes of the labels and views that they inherit.
const maxInherited = 4_000_000

// A class is what the rest of the program knows of one.
type class struct {
	params []kind
	// instances has its interface, with labels, and its visible views.
	instances  *object
	view       *view
	visibility visibility
	// hidesViews says that the instances have views which their type leaves out, besides the class's own.
	hidesViews bool
	*table
}

// class checks a definition by figures 5.8 and 5.9, and brings it into scope.
func (t *translator) class(d *classDecl, defineValue definer) *class {
	c := &class{params: t.kindsOf(d.params), visibility: d.visibility}
	full, parent, inherited := t.inherit(d.body)
	c.view = t.newView(d.view.Text)
	c.view.methods = &full
	c.view.ofClass = true
	if t.captured[d.view.Text] {
		c.view.identity = defineValue("<view>", t.freshView())
	}
	full.self.views = append(slices.Clip(inherited), c.view)
	c.table = t.newTable(d, parent)

	t.withParams(d.params, c.params, func(params []*ir.Var) {
		args := t.parentArguments(d.body, parent)
		unbind := t.variables.Bind(d.body.selfType.Text, full.self)
		added := t.addMethods(&full, d.body.members)
		c.view.covariant = full.binary(t.typer) == ""
		c.addStubs(added)
		t.methodBodies(d, c, full)
		unbind()
		c.define(d, parent, params, args, defineValue)
	})

	shown, kept := full, inherited
	if d.kind != nil {
		shown, kept = t.constrain(d, full, inherited)
	}
	if d.visibility == public {
		c.view.covariant = shown.binary(t.typer) == ""
	}
	hidesAncestor := parent != nil && (parent.hidesViews || parent.visibility == private)
	c.hidesViews = hidesAncestor || !slices.Equal(inherited, sortedViews(kept))
	t.publish(d, c, shown, kept)
	hidesMethods := len(shown.list) < len(full.list)
	c.view.standsForMore = c.takesOwnType(t.typer) && (hidesMethods || c.hidesViews)
	return c
}

// takesOwnType reports whether the instances can be given another object of their type, by a
// binary method. That method may use all that an instance has, hidden or not.
func (c *class) takesOwnType(t typer) bool {
	return t.cannotForget(c.instances.methods, c.instances.views, c.instances) != ""
}

// publish brings a class into scope, with its view as far as that is visible.
func (t *translator) publish(d *classDecl, c *class, shown methods, inherited []*view) {
	c.view.methods = nil
	if c.visibility == public {
		c.view.methods = &shown
	}
	if c.visibility != private {
		inherited = append(slices.Clip(inherited), c.view)
		define(t, viewsIn, d.view.Text, c.view)
	}
	c.instances = small(newObject(shown, inherited), d.name.Span)
	define(t, classesOf, d.name.Text, c)
}

// inherit returns the interface and the views that a body or a class type starts with.
func (t *translator) inherit(b *classBody) (m methods, parent *class, views []*view) {
	m.self = &variable{name: b.selfType.Text}
	if b.parent.Text == "" {
		return m, nil, nil
	}
	parent = t.classes.Find(b.parent, "class")
	t.inherited += len(parent.labels) + len(parent.instances.views)
	if t.inherited > maxInherited {
		panic(source.Errorf(b.parent.Span, "The classes inherit too much: the limit is %d labels and views in all.", maxInherited))
	}
	m.list = parent.instances.of(t.typer, m.self)
	return m, parent, parent.instances.views
}

func (t *translator) parentArguments(b *classBody, parent *class) []ir.Expr {
	if parent != nil && len(b.args) != len(parent.params) {
		const message = "The class %s takes %d arguments, but is given %d."
		panic(source.Errorf(b.parent.Span, message, b.parent.Text, len(parent.params), len(b.args)))
	}
	args := make([]ir.Expr, len(b.args))
	for i, arg := range b.args {
		args[i] = t.coerce(arg, parent.params[i], "This argument")
	}
	return args
}

// addMethods extends an interface with members, and returns the methods that are new.
func (t *translator) addMethods(m *methods, members []member) []method {
	first, positions := len(m.list), map[string]int{}
	for i, inherited := range m.list {
		positions[inherited.name] = i
	}
	for _, member := range members {
		name, k := member.name.Text, t.functionKind(member.params, t.kindOf(member.kind))
		switch i, exists := positions[name]; {
		case !exists:
			t.created++
			positions[name] = len(m.list)
			m.list = append(m.list, method{name, k, fmt.Sprint(name, "/", t.created), member.abstract})
		case member.abstract:
			panic(source.Errorf(member.name.Span, "The method %s exists already, so it cannot be added as abstract.", name))
		case !t.equal(k, m.list[i].kind):
			found, wanted, note := t.showBoth(k, m.list[i].kind)
			const message = "The method %s has type %s\nbut overrides one of type %s.%s"
			panic(source.Errorf(member.name.Span, message, name, found, wanted, note))
		default:
			m.list[i].abstract = false
		}
	}
	return m.list[first:]
}

func (t *translator) methodBodies(d *classDecl, c *class, full methods) {
	defer func(outer string) { t.title = outer }(t.title)
	labels := map[string]string{}
	for _, m := range full.list {
		labels[m.name] = m.label
	}
	for _, m := range d.body.members {
		if !m.abstract {
			t.title = c.name + "#" + m.name.Text
			c.setMethod(labels[m.name.Text], t.methodBody(d, c.view, m))
		}
	}
}

func (t *translator) methodBody(d *classDecl, own *view, m member) (lambda *ir.Lambda) {
	// The method's type is read before the class's view can hide another of the same name.
	paramKinds, result := t.kindsOf(m.params), t.kindOf(m.kind)
	defer t.views.Bind(d.view.Text, own)()
	self, unbind := t.declare(d.body.self, own.methods.self)
	defer unbind()
	self.Self = true
	t.withParams(m.params, paramKinds, func(params []*ir.Var) {
		body := stop(m.body, t.coerce(m.body, result, "The body of "+m.name.Text))
		lambda = &ir.Lambda{Name: t.title, Span: m.name.Span, Params: slices.Insert(params, 0, self), Body: body}
	})
	t.NoteResult(lambda, noteOf(result))
	return lambda
}

// constrain returns what the type of d leaves of an interface and of inherited views.
func (t *translator) constrain(d *classDecl, full methods, inherited []*view) (methods, []*view) {
	shown, _, views := t.inherit(d.kind)
	defer t.variables.Bind(d.kind.selfType.Text, shown.self)()
	t.addMethods(&shown, d.kind.members)
	refuse := func(name, format string) {
		span := d.kind.span
		if i := slices.IndexFunc(d.kind.members, func(m member) bool { return m.name.Text == name }); i >= 0 {
			span = d.kind.members[i].name.Span
		}
		panic(source.Errorf(span, "The class %s does not match its type: "+format, d.name.Text, name))
	}
	if name := t.lacks(full, shown); full.index(name) >= 0 {
		found, wanted, note := t.showBoth(full.list[full.index(name)].kind, shown.of(t.typer, full.self)[shown.index(name)].kind)
		refuse(name, "its method %s has type "+found+"\nbut must have type "+wanted+"."+note)
	} else if name != "" {
		refuse(name, "it has no method %s.")
	}
	positions := map[string]int{}
	for i, m := range shown.list {
		positions[m.name] = i
	}
	for _, m := range full.list {
		i, listed := positions[m.name]
		if (listed && shown.list[i].abstract) != m.abstract {
			refuse(m.name, "the method %s must be abstract in both or in neither.")
		}
		if listed {
			shown.list[i].label = m.label
		}
	}
	views = slices.Concat(views, t.findViews(d.kind.views))
	for _, v := range views {
		if !slices.Contains(inherited, v) {
			refuse(v.name, "it does not inherit the view %s.")
		}
	}
	return shown, views
}

// seal gives a module's class the type and the visibility that its signature says.
func (t *translator) seal(spec *classDecl, defined *class) {
	switch name := spec.view.Text; {
	case name != "" && name != defined.view.name:
		panic(source.Errorf(spec.view.Span, "The view %s is not the one that the class %s defines.", name, spec.name.Text))
	case spec.visibility > defined.visibility:
		panic(source.Errorf(spec.view.Span, "The view %s is less visible in the class %s than here.", name, spec.name.Text))
	}
	inherited := slices.DeleteFunc(slices.Clone(defined.instances.views), func(v *view) bool { return v == defined.view })
	shown, kept := t.constrain(spec, defined.instances.methods, inherited)
	sealed := *defined
	sealed.visibility = spec.visibility
	dropsViews := !slices.Equal(inherited, sortedViews(kept))
	sealed.hidesViews = defined.hidesViews || dropsViews
	t.publish(spec, &sealed, shown, kept)

	v := sealed.view
	reliesOnDropped := dropsViews && sealed.takesOwnType(t.typer)
	if reliesOnDropped && v.isCaptured {
		const message = "The class %s cannot hide a view beside a binary method, because a prototype has captured its view %s."
		panic(source.Errorf(spec.name.Span, message, spec.name.Text, v.name))
	}
	// The module's functions may use each method that the view had inside it.
	dropsMethods := len(shown.list) < len(defined.instances.list)
	v.standsForMore = v.standsForMore || dropsMethods || reliesOnDropped
}

// creation checks new c by the rule New.
func (t *translator) creation(e *expr) value {
	name, c := e.token.Text, t.classes.Find(e.token, "class")
	if i := slices.IndexFunc(c.instances.list, func(m method) bool { return m.abstract }); i >= 0 {
		const message = "The class %s cannot be instantiated: its method %s is abstract."
		panic(source.Errorf(e.span, message, name, c.instances.list[i].name))
	}
	if c.visibility == private {
		if reason := t.cannotForget(c.instances.methods, c.instances.views, c.instances); reason != "" {
			panic(source.Errorf(e.span, "The class %s cannot be instantiated, because its view is private.\n%s", name, reason).
				WithHint("Give the class a protected view."))
		}
	}
	if len(c.params) == 0 {
		return value{code: ir.Call(c.constructor, ir.UnitValue), kind: c.instances}
	}
	v := value{c.constructor, c.instances, len(c.params)}
	for _, param := range slices.Backward(c.params) {
		v.kind = small(newArrow(param, v.kind), e.span)
	}
	return v
}
