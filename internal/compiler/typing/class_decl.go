package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks a group of classes or class types, after Rémy and Vouillon, "Objective ML:
// An effective object-oriented extension to ML".
//
// A class c declares three things: the class, the class type c, and the abbreviation c for the
// type of its instances. The type #c, of the instances of any subclass, is made from the class
// type. The classes of a group may use one another's abbreviations, and "new", before their types
// are known:
//
//	class a = object method next = new b end and b = object method back (x : a) = x#next end
//
// So a group is checked like a let rec, in four steps.
//
//  1. Each class is announced. Its abbreviations c and #c are unknown open object types, their
//     parameters are monomorphic, and "new c" has the arrows that the syntax shows.
//  2. Each class in turn has its type inferred. Only the row variable of self is generalised, so
//     that a later class may inherit it. Then c, #c and "new c" are unified with what they turn
//     out to be.
//  3. The whole group is generalised.
//  4. Each class is checked to be closed, and the variance of its parameters is inferred.

// classState is what the checker knows of the classes being defined.
type classState struct {
	// pending maps the declarations of each class that is not yet checked to it.
	pending map[types.Decl]*pendingClass
}

// classKind tells the definitions that share the checking of a group.
type classKind uint8

const (
	classDefinition      classKind = iota // class c = e
	localClassDefinition                  // class c = e in ..., of .oml
	classDescription                      // class c : t
	classTypeDefinition                   // class type c = t
)

// A pendingClass is one class of a group, with the three declarations that it
// brings. They are completed in place.
type pendingClass struct {
	syntax.ClassHead
	node *syntax.Node
	// labels are those of the parameters that the right-hand side shows, and body checks it.
	labels []types.Label
	body   func(env *types.Env) types.ClassType
	// infersVirtual is set for a class of .oml that is virtual if it has to be.
	infersVirtual bool

	classID, signatureID, objectID *types.Ident
	class                          *types.Class
	signature                      *types.ClassTypeDecl
	object                         *types.TypeDecl

	ownBody       *syntax.ClassBody    // the object ... end that defines it, if any
	instantiated  []*typed.ClassExpr   // its uses by "new" before it is checked
	open          *types.ClassTypeDecl // what #c stands for within the group
	openTypeUsed  bool
	selfCoercions []source.Span // the (self :> c) in its body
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

func (c *Checker) defineClasses(
	env *types.Env, decls []*syntax.ClassDecl, kind classKind,
) (*types.Env, []types.Item, []*typed.ClassDecl) {
	group := make([]*pendingClass, len(decls))
	results := make([]*typed.ClassDecl, len(decls))
	outerLevel := c.ctx.Level
	for i, d := range decls {
		results[i] = &typed.ClassDecl{Span: d.Span}
		p := &pendingClass{ClassHead: d.ClassHead, node: &d.Node, labels: classLabels(d.Expr), ownBody: bodyOfClass(d.Expr)}
		p.body = func(env *types.Env) types.ClassType {
			results[i].Expr = c.classExpr(env, d.Expr)
			c.keepSharedStateWeak(results[i].Expr, outerLevel)
			return results[i].Expr.Type
		}
		p.infersVirtual, p.Virtual = virtualityOfClass(d.Expr, d.Virtual)
		group[i] = p
	}
	env, items := c.classGroup(env, group, kind)
	ids := make([]*types.Ident, len(group))
	for i, p := range group {
		ids[i] = p.classID
		results[i].Ident = p.classID
		results[i].Decl = p.class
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
		p := &pendingClass{ClassHead: d.ClassHead, node: &d.Node, labels: classTypeLabels(d.Type)}
		p.body = func(env *types.Env) types.ClassType { return c.classType(env, d.Type) }
		p.infersVirtual, p.Virtual = virtualityOfClassType(d.Type, d.Virtual)
		group[i] = p
	}
	return c.classGroup(env, group, kind)
}

// classGroup takes a group through the four steps.
func (c *Checker) classGroup(env *types.Env, group []*pendingClass, kind classKind) (*types.Env, []types.Item) {
	scope := c.newScope()
	c.ctx.Enter()
	var items []types.Item
	named := map[string]bool{}
	for i, p := range group {
		if named[p.Name.Text] {
			c.fail(p.Name.Span, "The %s %s is defined twice in this group.", kind.word(), p.Name.Text)
		}
		named[p.Name.Text] = true
		c.announceClass(p, scope)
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
		p.class.Variance = p.object.Variance
		p.signature.Variance = p.object.Variance
		c.checkSelfCoercions(env, p)
	}
	return env, items
}

// announceClass makes the declarations that stand for p until it is checked.
func (c *Checker) announceClass(p *pendingClass, scope int) {
	span := p.node.Span
	p.classID = c.ctx.NewScopedIdent(p.Name.Text, p.Name.Span, scope)
	p.signatureID = c.ctx.NewScopedIdent(p.Name.Text, p.Name.Span, scope)
	p.objectID = c.ctx.NewScopedIdent(p.Name.Text, p.Name.Span, scope)
	typePath := p.objectID.Path()

	unknown := &types.ClassSig{Self: c.ctx.NewObject(nil, c.ctx.NewVar())}
	p.object = &types.TypeDecl{
		Params:   c.freshVariables(len(p.Params)),
		Manifest: c.ctx.NewObject(nil, c.ctx.NewVar()),
		Span:     span,
	}
	p.open = &types.ClassTypeDecl{Params: c.freshVariables(len(p.Params)), Type: unknown, TypePath: typePath, Span: span}
	p.signature = new(*p.open)
	p.class = &types.Class{Params: p.open.Params, Type: unknown, TypePath: typePath, SigPath: p.signatureID.Path(), Span: span}
	if !p.Virtual {
		p.class.New = c.unknownFunction(p.labels)
	}

	if c.classes.pending == nil {
		c.classes.pending = map[types.Decl]*pendingClass{}
	}
	for _, decl := range []types.Decl{p.class, p.signature, p.object} {
		c.classes.pending[decl] = p
	}
}

// unknownFunction returns the most general type of a function whose parameters have some labels.
func (c *Checker) unknownFunction(labels []types.Label) *types.Type {
	t := c.ctx.NewVar()
	for _, label := range slices.Backward(labels) {
		param := c.ctx.NewVar()
		if label.Optional {
			param = c.ctx.Builtin(types.Option, param)
		}
		t = c.ctx.NewArrow(label, param, t)
	}
	return t
}

func (c *Checker) freshVariables(n int) []*types.Type {
	vars := make([]*types.Type, n)
	for i := range vars {
		vars[i] = c.ctx.NewVar()
	}
	return vars
}

// items returns what p adds to a signature. A class type declares no class.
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
		blank.Type = &syntax.ClassSignature{Node: d.Node, Self: &syntax.TypeAny{Node: d.Node}}
		blanks[i] = &blank
	}
	_, items := c.classTypeDecls(env, blanks)
	return items
}

// classLabels returns the labels of the parameters that a class's syntax shows.
func classLabels(e syntax.ClassExpr) (labels []types.Label) {
	for {
		switch class := e.(type) {
		case *syntax.ClassFun:
			labels = append(labels, labelOf(class.Param.Label))
			e = class.Body
		case *syntax.ClassLet:
			e = class.Body
		case *syntax.ClassConstraint:
			e = class.Class
		default:
			return labels
		}
	}
}

func classTypeLabels(t syntax.ClassType) (labels []types.Label) {
	for {
		arrow, ok := t.(*syntax.ClassTypeArrow)
		if !ok {
			return labels
		}
		labels = append(labels, labelOf(arrow.Label))
		t = arrow.Result
	}
}
