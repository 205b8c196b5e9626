package typing

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks the structures of .oml that have methods (Vouillon's thesis,
// figure 6.10), and turns each into ordinary classes that it defines last. Their
// instance variables start as the structure's values.
//
// A class has one instance variable of a name, but a value may shadow another
// that earlier methods still read:
//
//	val x = 1  method a = x  val x = "one"  method b = x
//
// So the structure becomes a chain of classes, called layers, each inheriting
// the one before. The second x starts a layer that inherits all but the first x.

// A moduleClass is the class side of a structure that is being checked.
type moduleClass struct {
	name string
	span source.Span
	// self is generalised between methods, so that each may use the types
	// declared above it. It is nil until there is a method or a parent.
	self    *types.Type
	defined map[string]bool       // the methods that have a body
	slots   map[string]*valueSlot // of the values in scope
	// readInPlace holds the values that a method has read from the module, and not from its receiver.
	readInPlace map[*types.Value]bool
	layers      []*layer // the last is being filled
	// receiverKey is the name under which a method's scope holds its receiver. It
	// differs between nested structures.
	receiverKey string
	receivers   []*types.Value // the declarations of self, one for each method
}

// A layer is one of the classes that a structure becomes.
type layer struct {
	id       *types.Ident
	body     *typed.ClassBody
	concrete map[string]bool // the methods defined in it or before it
}

// A valueSlot is the Member of a value that the instances hold a copy of.
type valueSlot struct {
	class *moduleClass
	value *types.Value
	// unread is the definition of the instance variable, as long as no method has
	// used it. Until then, a value that shadows this one may take its place.
	unread *typed.VariableDef
	// A debugger checks expressions after the structure has ended, when its types have been
	// generalised. wasReplaceable keeps what a method found, and isGone that the variable was taken.
	wasReplaceable, isGone bool
}

// A receiver is the Member of the names for self in a method.
type receiver struct {
	class *moduleClass
	self  *types.Ident
}

// classOfStructure returns the class side of a structure, or nil if it can have none.
func (c *Checker) classOfStructure(items []syntax.StructureItem) *moduleClass {
	bringsMethods := func(item syntax.StructureItem) bool {
		_, isMethod := item.(*syntax.ItemMethod)
		_, isInclude := item.(*syntax.ItemInclude)
		return isMethod || isInclude
	}
	isFile := c.structureDepth == 1
	if isFile || !slices.ContainsFunc(items, bringsMethods) || !isObjective(items[0].Pos()) {
		return nil
	}
	k := &moduleClass{
		name:        c.moduleName,
		span:        items[0].Pos().To(items[len(items)-1].Pos()),
		defined:     map[string]bool{},
		slots:       map[string]*valueSlot{},
		readInPlace: map[*types.Value]bool{},
		receiverKey: types.SelfName + strconv.Itoa(c.structureDepth),
	}
	c.startLayer(k)
	return k
}

func (k *moduleClass) top() *layer { return k.layers[len(k.layers)-1] }

func (c *Checker) startLayer(k *moduleClass) {
	body := &typed.ClassBody{Self: c.ctx.NewIdent("self", k.span), Span: k.span}
	k.layers = append(k.layers, &layer{id: c.ctx.NewIdent(cmp.Or(k.name, "(module)"), k.span), body: body})
}

// sealLayer records the variables and the defined methods of the last layer.
func (k *moduleClass) sealLayer() {
	top := k.top()
	top.concrete = maps.Clone(k.defined)
	for _, name := range slices.Sorted(maps.Keys(k.slots)) {
		top.body.Variables = append(top.body.Variables, types.InstanceVar{Name: name, Type: k.slots[name].value.Type})
	}
}

// inherit adds the class at path as a parent, of which shown is visible.
func (k *moduleClass) inherit(env *types.Env, span source.Span, path *types.Path, shown typed.Shown) {
	parent := &typed.Inherit{Class: &typed.ClassExpr{Desc: &typed.ClassVar{Path: path}, Span: span, Env: env}, Shown: shown}
	body := k.top().body
	body.Parents = append(body.Parents, parent)
	body.Members = append(body.Members, parent)
}

// shownOf sorts the methods of self, which may be nil, by whether they are defined.
func shownOf(self *types.Type, defined map[string]bool, variables []string) typed.Shown {
	shown := typed.Shown{Variables: slices.Sorted(slices.Values(variables))}
	if self == nil {
		return shown
	}
	methods, _ := types.Methods(self)
	for _, m := range methods {
		if defined[m.Name] {
			shown.Concrete = append(shown.Concrete, m.Name)
		} else {
			shown.Virtual = append(shown.Virtual, m.Name)
		}
	}
	return shown
}

// releaseNames makes room for new variables of these names. The old ones keep
// their slots, for the methods above.
func (c *Checker) releaseNames(env *types.Env, k *moduleClass, names []string) {
	if !slices.ContainsFunc(names, func(name string) bool { return k.slots[name] != nil }) {
		return
	}
	k.sealLayer()
	for _, name := range names {
		delete(k.slots, name)
	}
	previous := k.top()
	c.startLayer(k)
	k.inherit(env, k.span, previous.id.Path(), shownOf(k.self, k.defined, slices.Collect(maps.Keys(k.slots))))
}

// joinClass gives the class the components that an item has added to b.
func (c *Checker) joinClass(b *components, span source.Span, added []types.Item) {
	values := without(added, func(item types.Item) bool {
		return item.Hidden || item.Decl.Namespace() != types.Values || types.IsClassPart(item)
	})
	if parent := types.SelfOf(added); parent != nil {
		c.mergeSelf(b, span, parent)
		// A parent that defines no method has no class to inherit: its values are plain ones.
		if types.DefinesMethods(added) {
			c.inheritModule(b, span, parent, added, values)
			return
		}
	}
	for _, item := range values {
		c.addSlot(b, span, item)
	}
}

// addSlot gives the class an instance variable that starts as the value item.
func (c *Checker) addSlot(b *components, span source.Span, item types.Item) {
	k := b.class
	name, value := item.Ident.Name, item.Decl.(*types.Value)
	init := &typed.Expr{Desc: &typed.Var{Path: item.Ident.Path(), Decl: value}, Span: item.Ident.Span, Type: value.Type, Env: b.env}
	if old := k.slots[name]; old != nil && old.unread != nil {
		old.unread.Init = init
		old.isGone = true
		bindSlot(b, item, old.unread)
		return
	}
	c.releaseNames(b.env, k, []string{name})
	definition := &typed.VariableDef{Name: name, Init: init, Span: span}
	k.top().body.Members = append(k.top().body.Members, definition)
	bindSlot(b, item, definition)
}

// bindSlot marks a value, in the scope only, as one that methods read from their receiver.
func bindSlot(b *components, item types.Item, unread *typed.VariableDef) {
	value := item.Decl.(*types.Value)
	slot := &valueSlot{class: b.class, value: value, unread: unread}
	b.class.slots[item.Ident.Name] = slot
	marked := *value
	marked.Member = slot
	b.env = b.env.Add(item.Ident, &marked)
}

// mergeSelf is the rule Inherit: the two types of self become one.
func (c *Checker) mergeSelf(b *components, span source.Span, parent *types.Item) {
	parentSelf := parent.Decl.(*types.Value).Type
	c.extendSelf(b, span, func(self *types.Type) {
		m := b.env.Unify(c.ctx.Instance(parentSelf), self)
		if m != nil {
			panic(mismatch(b.env, span, m, "In this module self has type", "but here it has type"))
		}
	})
}

// inheritModule makes the class of an included module a parent of b's.
func (c *Checker) inheritModule(b *components, span source.Span, parent *types.Item, items, values []types.Item) {
	k := b.class
	parentSelf := parent.Decl.(*types.Value).Type
	var names []string
	for _, item := range values {
		names = append(names, item.Ident.Name)
	}
	c.releaseNames(b.env, k, names)
	defined := definedMethods(items)
	maps.Copy(k.defined, defined)
	k.inherit(b.env, span, parent.Ident.Path(), shownOf(b.env.Expand(parentSelf), defined, names))
	for _, item := range values {
		bindSlot(b, item, nil)
	}
}

func definedMethods(items []types.Item) map[string]bool {
	defined := map[string]bool{}
	for _, item := range items {
		if method, ok := types.MethodOf(item); ok {
			defined[method] = true
		}
	}
	return defined
}

// extendSelf lets the item at span constrain the type of self.
func (c *Checker) extendSelf(b *components, span source.Span, constrain func(self *types.Type)) {
	c.ctx.Enter()
	self := c.ctx.NewObject(nil, c.ctx.NewVar())
	if b.class.self != nil {
		self = c.ctx.Instance(b.class.self)
	}
	constrain(self)
	c.ctx.Leave()
	self = b.env.Expand(self)
	c.ctx.Generalize(self)
	if end := types.RowEnd(self); end.IsVar() && !end.IsGeneric() {
		c.fail(span, "The type of self escapes here, into the type of a value.")
	}
	b.class.self = self
}

// classDefinitions ends a structure that has methods: it adds the type of self
// to b, and returns the items that make the class.
func (c *Checker) classDefinitions(b *components) []*typed.Item {
	k := b.class
	if k == nil || k.self == nil {
		return nil
	}
	k.sealLayer()
	pinValues(b)
	for _, r := range k.receivers {
		r.Type = k.self // for a debugger, which may send any method from within any other
	}
	var items []*typed.Item
	for _, l := range k.layers {
		items = append(items, &typed.Item{Desc: k.declaration(b.env, l), Span: k.span, Env: b.env})
	}
	// Only the row stays quantified here: the other variables are the module's.
	c.ctx.Enter()
	self := &types.Value{Type: c.ctx.Instance(k.self), Span: k.span}
	c.ctx.Leave()
	c.ctx.GeneralizeRow(types.RowEnd(self.Type), self.Type)
	id := c.ctx.NewIdent(types.SelfName, k.span)
	b.add(k.span, defined, types.Item{Ident: id, Decl: self})
	class := &typed.Expr{Desc: &typed.Var{Path: k.top().id.Path(), Decl: self}, Span: k.span, Type: self.Type, Env: b.env}
	storeClass := &typed.Definitions{Bindings: []*typed.Binding{plainBinding(id, class)}}
	return append(items, &typed.Item{Desc: storeClass, Span: k.span, Env: b.env})
}

// declaration returns the class that the layer l is.
func (k *moduleClass) declaration(env *types.Env, l *layer) *typed.Classes {
	sig := &types.ClassSig{Self: k.self, Vars: l.body.Variables, Concrete: l.concrete}
	l.body.SelfType = k.self
	l.body.Methods, _ = types.Methods(k.self)
	class := &types.Class{Type: sig, Span: k.span}
	if l == k.top() && !sig.HasVirtuals() {
		class.New = k.self
	}
	e := &typed.ClassExpr{Desc: l.body, Span: k.span, Type: sig, Env: env}
	return &typed.Classes{Classes: []*typed.ClassDecl{{Ident: l.id, Decl: class, Expr: e, Span: k.span}}, OfModule: true}
}

// plainBinding is let id = e.
func plainBinding(id *types.Ident, e *typed.Expr) *typed.Binding {
	pattern := &typed.Pattern{Desc: &typed.VarPattern{Ident: id}, Span: e.Span, Type: e.Type, Env: e.Env}
	return &typed.Binding{Pattern: pattern, Expr: e, Exhaustive: true, Span: e.Span}
}
