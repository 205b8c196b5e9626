package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Classes follow Rémy and Vouillon, "Objective ML". The abbreviations c and #c of
// a recursive group start as unknown open object types with monomorphic
// parameters; each is unified with what its class turns out to be, and the
// whole group is generalised at the end.

// classState is what the checker knows of the classes being defined.
type classState struct {
	// pending maps the declarations of each class that is not yet checked to it.
	pending map[types.Decl]*pendingClass
}

// classKind tells the definitions that share the checking of a group.
type classKind uint8

const (
	classDefinition classKind = iota
	localClassDefinition
	classDescription
	classTypeDefinition
)

// A pendingClass is one class of a group, with the three declarations that it
// brings. They are completed in place.
type pendingClass struct {
	syntax.ClassHead
	node *syntax.Node
	// body checks the right-hand side.
	body func(env *types.Env) types.ClassType
	// infersVirtual is set for a class of .oml that is virtual if it has to be.
	infersVirtual bool

	classID, signatureID, objectID *types.Ident
	class                          *types.Class
	signature                      *types.ClassTypeDecl
	object                         *types.TypeDecl

	ownBody       *syntax.ClassBody    // the object ... end that defines it, if any
	instantiated  []*typed.ClassExpr   // by "new", before it is checked
	open          *types.ClassTypeDecl // what #c stands for within the group
	openTypeUsed  bool
	selfCoercions []source.Span
}

func (k classKind) word() string {
	if k == classTypeDefinition {
		return "class type"
	}
	return "class"
}

// classDecls checks a group of class definitions.
func (c *Checker) classDecls(env *types.Env, decls []*syntax.ClassDecl) (*types.Env, []types.Item, []*typed.ClassDecl) {
	return c.defineClasses(env, decls, classDefinition)
}

func (c *Checker) defineClasses(env *types.Env, decls []*syntax.ClassDecl, kind classKind) (*types.Env, []types.Item, []*typed.ClassDecl) {
	group, results := make([]*pendingClass, len(decls)), make([]*typed.ClassDecl, len(decls))
	outerLevel := c.ctx.Level
	for i, d := range decls {
		results[i] = &typed.ClassDecl{Span: d.Span}
		p := &pendingClass{ClassHead: d.ClassHead, node: &d.Node, ownBody: bodyOfClass(d.Expr)}
		p.body = func(env *types.Env) types.ClassType {
			results[i].Expr = c.classExpr(env, d.Expr)
			c.keepSharedStateWeak(results[i].Expr, outerLevel)
			return results[i].Expr.Type
		}
		p.infersVirtual, p.Virtual = virtualityOfClass(d.Expr, d.Virtual)
		group[i] = p
	}
	env, items := c.classGroup(env, group, kind, func(i int) []types.Label { return classLabels(decls[i].Expr) })
	ids := make([]*types.Ident, len(group))
	for i, p := range group {
		ids[i], results[i].Ident, results[i].Decl = p.classID, p.classID, p.class
	}
	for _, result := range results {
		c.checkRecursiveClass(ids, result.Expr)
		result.Decl.StateMadeAfter = c.stateMadeAfter(pastLeadingLets(result.Expr))
	}
	return env, items, results
}

// classDescriptions checks "class c : t and ..." in a signature.
func (c *Checker) classDescriptions(env *types.Env, decls []*syntax.ClassTypeDecl) (*types.Env, []types.Item) {
	return c.describeClasses(env, decls, classDescription)
}

// classTypeDecls checks "class type c = t and ...".
func (c *Checker) classTypeDecls(env *types.Env, decls []*syntax.ClassTypeDecl) (*types.Env, []types.Item) {
	return c.describeClasses(env, decls, classTypeDefinition)
}

func (c *Checker) describeClasses(env *types.Env, decls []*syntax.ClassTypeDecl, kind classKind) (*types.Env, []types.Item) {
	group := make([]*pendingClass, len(decls))
	for i, d := range decls {
		p := &pendingClass{ClassHead: d.ClassHead, node: &d.Node}
		p.body = func(env *types.Env) types.ClassType { return c.classType(env, d.Type) }
		p.infersVirtual, p.Virtual = virtualityOfClassType(d.Type, d.Virtual)
		group[i] = p
	}
	return c.classGroup(env, group, kind, func(i int) []types.Label { return classTypeLabels(decls[i].Type) })
}

// classGroup checks classes that may name each other; labels gives the
// parameters that the syntax of each shows.
func (c *Checker) classGroup(env *types.Env, group []*pendingClass, kind classKind, labels func(int) []types.Label) (*types.Env, []types.Item) {
	scope := c.newScope()
	c.ctx.Enter()
	var items []types.Item
	named := map[string]bool{}
	for i, p := range group {
		if named[p.Name.Text] {
			c.fail(p.Name.Span, "The %s %s is defined twice in this group.", kind.word(), p.Name.Text)
		}
		named[p.Name.Text] = true
		c.announceClass(p, scope, labels(i))
		items = append(items, p.items(kind, recursionAt(i))...)
	}
	env = env.AddItems(items)
	for _, p := range group {
		c.inferClass(env, p, kind)
	}
	c.ctx.Leave()
	members := make([]typedecl.Member, len(group))
	for i, p := range group {
		c.generalizeClass(env, p)
		members[i] = typedecl.Member{Path: p.objectID.Path(), Decl: p.object, Span: p.node.Span, Marks: marksOf(p.Params)}
	}
	for _, p := range group {
		c.checkClassIsClosed(env, p, kind)
		delete(c.classes.pending, p.object)
	}
	typedecl.InferVariance(env, members)
	for _, p := range group {
		p.class.Variance, p.signature.Variance = p.object.Variance, p.object.Variance
		c.checkSelfCoercions(env, p)
	}
	return env, items
}

// announceClass makes the declarations that stand for p until it is checked.
func (c *Checker) announceClass(p *pendingClass, scope int, labels []types.Label) {
	span := p.node.Span
	ident := func() *types.Ident { return c.ctx.NewScopedIdent(p.Name.Text, p.Name.Span, scope) }
	p.classID, p.signatureID, p.objectID = ident(), ident(), ident()
	unknown := &types.ClassSig{Self: c.ctx.NewObject(nil, c.ctx.NewVar())}
	p.object = &types.TypeDecl{Params: c.freshVariables(len(p.Params)), Manifest: c.ctx.NewObject(nil, c.ctx.NewVar()), Span: span}
	p.open = &types.ClassTypeDecl{Params: c.freshVariables(len(p.Params)), Type: unknown, TypePath: p.objectID.Path(), Span: span}
	p.signature = new(*p.open)
	p.class = &types.Class{Params: p.signature.Params, Type: unknown, TypePath: p.objectID.Path(), SigPath: p.signatureID.Path(), Span: span}
	if !p.Virtual {
		p.class.New = c.ctx.NewVar()
		for _, label := range slices.Backward(labels) {
			param := c.ctx.NewVar()
			if label.Optional {
				param = c.ctx.Builtin(types.Option, param)
			}
			p.class.New = c.ctx.NewArrow(label, param, p.class.New)
		}
	}
	if c.classes.pending == nil {
		c.classes.pending = map[types.Decl]*pendingClass{}
	}
	c.classes.pending[p.class], c.classes.pending[p.signature], c.classes.pending[p.object] = p, p, p
}

func (c *Checker) freshVariables(n int) []*types.Type {
	vars := make([]*types.Type, n)
	for i := range vars {
		vars[i] = c.ctx.NewVar()
	}
	return vars
}

func (p *pendingClass) items(kind classKind, rec types.Recursion) []types.Item {
	items := []types.Item{
		{Ident: p.classID, Decl: p.class, Rec: rec},
		{Ident: p.signatureID, Decl: p.signature, Rec: rec, Implied: kind != classTypeDefinition},
		{Ident: p.objectID, Decl: p.object, Rec: rec, Implied: true},
	}
	if kind == classTypeDefinition {
		return items[1:]
	}
	return items
}

// approxClassTypes declares the abbreviations of a group without their members,
// for the outline of a recursive module.
func (c *Checker) approxClassTypes(env *types.Env, decls []*syntax.ClassTypeDecl) []types.Item {
	blanks := make([]*syntax.ClassTypeDecl, len(decls))
	for i, d := range decls {
		blank := *d
		blank.Type, blanks[i] = &syntax.ClassSignature{Node: d.Node, Self: &syntax.TypeAny{Node: d.Node}}, &blank
	}
	_, items := c.classTypeDecls(env, blanks)
	return items
}

// inferClass checks one class, after which the later ones may inherit it.
func (c *Checker) inferClass(env *types.Env, p *pendingClass, kind classKind) {
	defer c.withAttrs(p.node.Attrs)()
	if kind != localClassDefinition {
		c.resetTypeVars()
	}
	c.ctx.Enter()
	if kind == localClassDefinition {
		defer c.saveTypeVars()()
		for _, param := range p.Params {
			delete(c.typeVars.named, param.Name.Text)
		}
	}
	params := c.typeParams(p.Params)
	t := p.body(env)
	c.ctx.Leave()
	sig := types.SigOf(t)
	row := types.RowEnd(sig.Self)
	if !row.IsVar() || row.Level() <= c.ctx.Level {
		c.fail(p.node.Span, "The type of self in the %s %s is %s, which is closed or comes from outside.\n"+
			"It must stay open, since subclasses may add methods.", kind.word(), p.Name.Text, showType(env, sig.Self))
	}
	c.ctx.GeneralizeRow(row, append(typesOfClass(t), params...)...)
	c.checkVirtuals(p, sig, kind)
	c.tieObjectType(env, p, params, t)
	p.class.Params, p.class.Type, p.signature.Params, p.signature.Type = params, t, params, classBodyType(t)
	if p.openTypeUsed {
		c.tieOpenType(env, p)
	}
	for _, use := range p.instantiated {
		use.Type = t
	}
	delete(c.classes.pending, p.class)
	delete(c.classes.pending, p.signature)
}

func typesOfClass(t types.ClassType) (all []*types.Type) {
	types.EachInClassType(t, func(t *types.Type) { all = append(all, t) })
	return all
}

// classBodyType returns a class's type past its parameters.
func classBodyType(t types.ClassType) types.ClassType {
	for {
		arrow, ok := t.(*types.ClassArrow)
		if !ok {
			return t
		}
		t = arrow.Result
	}
}

// constructorType returns the type of a function from a class's parameters to result.
func (c *Checker) constructorType(t types.ClassType, result *types.Type) *types.Type {
	if arrow, ok := t.(*types.ClassArrow); ok {
		return c.ctx.NewArrow(arrow.Label, arrow.Param, c.constructorType(arrow.Result, result))
	}
	return result
}

// tieObjectType unifies the abbreviation c, and the type of "new c", with their uses.
func (c *Checker) tieObjectType(env *types.Env, p *pendingClass, params []*types.Type, t types.ClassType) {
	params, t = c.ctx.InstanceClass(params, t)
	self := types.SigOf(t).Self
	c.ctx.HidePrivate(self)
	c.ctx.CloseObject(self)
	c.tieParameters(env, p, params, p.object.Params, "")
	named := c.ctx.NewConstr(p.objectID.Path(), p.object.Params...)
	if m := env.Unify(self, p.object.Manifest); m != nil {
		panic(mismatch(env, p.node.Span, m, "The abbreviation "+p.Name.Text+" expands to type", "but is used with type"))
	}
	// Self, where methods mention it, becomes c; the manifest gets a node of its own.
	if object, ok := self.Desc().(*types.Object); ok {
		p.object.Manifest = types.NewAt(self.Level(), &types.Object{Row: object.Row})
		c.ctx.Link(self, named)
	}
	if p.class.New == nil {
		return
	}
	if m := env.Unify(c.constructorType(t, named), p.class.New); m != nil {
		panic(mismatch(env, p.node.Span, m, "The expression new "+p.Name.Text+" has type", "but is used with type"))
	}
}

// tieOpenType unifies the abbreviation #c with its uses within the group.
func (c *Checker) tieOpenType(env *types.Env, p *pendingClass) {
	params := c.freshVariables(len(p.Params))
	open, _ := env.OpenClassType(p.signature, params)
	c.tieParameters(env, p, params, p.open.Params, "#")
	if m := env.Unify(types.SigOf(p.open.Type).Self, open); m != nil {
		panic(mismatch(env, p.node.Span, m.Swap(), "The abbreviation #"+p.Name.Text+" expands to type", "but is used with type"))
	}
}

func (c *Checker) tieParameters(env *types.Env, p *pendingClass, declared, used []*types.Type, mark string) {
	for i, param := range declared {
		if m := env.Unify(used[i], param); m != nil {
			panic(mismatch(env, p.node.Span, m, "The abbreviation "+mark+p.Name.Text+" is used with the parameter", "but the class requires"))
		}
	}
}

func (c *Checker) generalizeClass(env *types.Env, p *pendingClass) {
	if m := env.CollapseConjunctions(p.class.Params); m != nil {
		panic(mismatch(env, p.node.Span, m, "A parameter of "+p.Name.Text+" gives one tag the type", "and the type"))
	}
	all := slices.Concat(p.class.Params, typesOfClass(p.class.Type), p.object.Params, []*types.Type{p.object.Manifest})
	if p.class.New != nil {
		all = append(all, p.class.New)
	}
	c.ctx.GeneralizeBelow(all...)
	c.ctx.Normalize(all...)
}
