package typing

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// undefinedMembers describes what a class type leaves virtual, or returns "".
func undefinedMembers(sig *types.ClassSig) string {
	var methods, variables, parts []string
	fields, _ := types.Methods(sig.Self)
	for _, f := range fields {
		if !sig.Concrete[f.Name] {
			methods = append(methods, f.Name)
		}
	}
	for _, v := range sig.Vars {
		if v.Virtual {
			variables = append(variables, v.Name)
		}
	}
	for i, names := range [][]string{methods, variables} {
		if word := [...]string{"method", "instance variable"}[i]; len(names) == 1 {
			parts = append(parts, "the "+word+" "+names[0])
		} else if len(names) > 1 {
			parts = append(parts, "the "+word+"s "+strings.Join(names, ", "))
		}
	}
	return strings.Join(parts, " and ")
}

func (c *Checker) checkVirtuals(p *pendingClass, sig *types.ClassSig, kind classKind) {
	switch {
	case p.Virtual || !sig.HasVirtuals():
	case !p.infersVirtual:
		c.fail(p.node.Span, "The %s %s should be virtual: it has no definition for %s.", kind.word(), p.Name.Text, undefinedMembers(sig))
	case len(p.instantiated) > 0:
		panic(virtualInstance(p.instantiated[0].Span, "class "+p.Name.Text, sig))
	default:
		p.class.New = nil
	}
}

func virtualInstance(span source.Span, what string, sig *types.ClassSig) *source.Diagnostic {
	if missing := undefinedMembers(sig); missing != "" {
		return source.Errorf(span, "Cannot instantiate the virtual %s: it has no definition for %s.", what, missing)
	}
	return source.Errorf(span, "Cannot instantiate the virtual %s.", what)
}

// virtualityOfClass tells whether a class may leave it unsaid that it is
// virtual, which only one written with "object" may not in .oml, and whether it says so.
func virtualityOfClass(e syntax.ClassExpr, declared bool) (inferred, virtual bool) {
	for ; innerClass(e) != nil; e = innerClass(e) {
		if constrained, ok := e.(*syntax.ClassConstraint); ok {
			_, declared = virtualityOfClassType(constrained.Type, declared)
		}
	}
	if body, ok := e.(*syntax.ClassBody); ok {
		return body.Struct, declared || body.Virtual
	}
	return isObjective(e.Pos()), declared
}

// innerClass returns the class expression directly inside e, or nil.
func innerClass(e syntax.ClassExpr) syntax.ClassExpr {
	switch e := e.(type) {
	case *syntax.ClassFun:
		return e.Body
	case *syntax.ClassLet:
		return e.Body
	case *syntax.ClassOpen:
		return e.Body
	case *syntax.ClassApply:
		return e.Class
	case *syntax.ClassConstraint:
		return e.Class
	}
	return nil
}

func bodyOfClass(e syntax.ClassExpr) *syntax.ClassBody {
	for innerClass(e) != nil {
		e = innerClass(e)
	}
	body, _ := e.(*syntax.ClassBody)
	return body
}

func virtualityOfClassType(t syntax.ClassType, declared bool) (inferred, virtual bool) {
	switch t := t.(type) {
	case *syntax.ClassSignature:
		return t.Sig, declared || t.Virtual
	case *syntax.ClassTypeArrow:
		return virtualityOfClassType(t.Result, declared)
	case *syntax.ClassTypeOpen:
		return virtualityOfClassType(t.Body, declared)
	}
	return isObjective(t.Pos()), declared
}

func isObjective(span source.Span) bool {
	return span.File != nil && syntax.IsObjective(span.File.Name)
}

// checkClassIsClosed refuses a class whose abbreviations would have free variables.
// A local class may use those of its surroundings.
func (c *Checker) checkClassIsClosed(env *types.Env, p *pendingClass, kind classKind) {
	sig := types.SigOf(p.class.Type)
	if kind != localClassDefinition {
		c.checkClassIsGeneral(env, p)
	}
	seen := map[*types.Type]bool{types.RowEnd(sig.Self): true, sig.Self.Repr(): true}
	for _, v := range types.FreeVariables(p.class.Params...) {
		seen[v] = true
	}
	methods, _ := types.Methods(sig.Self)
	for _, f := range methods {
		if !f.IsPublic() {
			continue
		}
		if v, holder := unboundVariable(f.Type, sig.Self, seen); v != nil {
			panic(unboundInClass(env, p, f, v, holder))
		}
	}
}

// checkClassIsGeneral refuses weak variables, except in private methods.
func (c *Checker) checkClassIsGeneral(env *types.Env, p *pendingClass) {
	self := types.SigOf(p.class.Type).Self
	for _, t := range slices.Concat(typesOfClass(p.class.Type), p.class.Params, []*types.Type{p.object.Manifest}) {
		if t == self {
			continue
		}
		if v := env.WeakVariable(t); v != nil {
			show := printer.New(env)
			c.fail(p.node.Span, "The type of the class %s, %s, contains the type variable %s, which cannot be generalised.",
				p.Name.Text, show.ClassType(p.class.Type), show.Type(v))
		}
	}
}

// unboundVariable returns a generic variable of t that is not yet seen, and the
// type just above it. It does not look into the type of self.
func unboundVariable(t, self *types.Type, seen map[*types.Type]bool) (v, holder *types.Type) {
	if t = t.Repr(); seen[t] || !t.IsGeneric() {
		return nil, nil
	}
	if named, ok := t.Desc().(*types.Constr); ok && len(named.Args) == 0 {
		return nil, nil
	}
	seen[t] = true
	if t.IsVar() {
		return t, t
	}
	if _, ok := t.Desc().(*types.Object); ok && types.RowEnd(t) == types.RowEnd(self) {
		return nil, nil
	}
	if d, ok := t.Desc().(*types.Variant); ok && d.Row().IsStatic() {
		seen[d.Row().Rest] = true
	}
	types.EachChild(t, func(child *types.Type) {
		if v == nil {
			v, holder = unboundVariable(child, self, seen)
		}
	})
	if v != nil && types.Proxy(t) == v {
		holder = t
	}
	return v, holder
}

func unboundInClass(env *types.Env, p *pendingClass, method types.Field, v, holder *types.Type) *source.Diagnostic {
	show := printer.New(env)
	whole, culprit := show.Type(method.Type), "the type variable "+show.Type(holder)
	if holder != v {
		culprit = "the row of " + showType(env, holder)
	}
	return source.Errorf(p.node.Span, "Some type variables are unbound in the type of %s.\nThe method %s has type %s, where %s is unbound.",
		p.Name.Text, method.Name, whole, culprit).
		WithHint("Annotate the method, with \"'a. ...\" if it is polymorphic, or make the variable a parameter of the class.")
}

// checkSelfCoercions checks, once a class's type is known, the (self :> c) in its body.
func (c *Checker) checkSelfCoercions(env *types.Env, p *pendingClass) {
	if len(p.selfCoercions) == 0 {
		return
	}
	span, args := p.selfCoercions[0], c.ctx.Instances(p.object.Params...)
	defer c.ctx.Rollback(c.ctx.Snapshot())
	self, m := env.OpenClassType(p.signature, args)
	if m == nil {
		m = subtypeAtOnce(env, self, c.ctx.NewConstr(p.objectID.Path(), args...))
	}
	if m != nil {
		panic(mismatch(env, span, m, "The type of self,", "is not a subtype of"))
	}
	if !types.RowEnd(env.Expand(self)).IsVar() {
		c.fail(span, "Self cannot be coerced to the type of its class %s: the type of self occurs contravariantly in a method.", p.Name.Text)
	}
}

// classLabels returns the labels of the parameters that a class's syntax shows.
func classLabels(e syntax.ClassExpr) []types.Label {
	switch e := e.(type) {
	case *syntax.ClassFun:
		return append([]types.Label{labelOf(e.Param.Label)}, classLabels(e.Body)...)
	case *syntax.ClassLet:
		return classLabels(e.Body)
	case *syntax.ClassConstraint:
		return classLabels(e.Class)
	}
	return nil
}

func classTypeLabels(t syntax.ClassType) []types.Label {
	if arrow, ok := t.(*syntax.ClassTypeArrow); ok {
		return append([]types.Label{labelOf(arrow.Label)}, classTypeLabels(arrow.Result)...)
	}
	return nil
}
