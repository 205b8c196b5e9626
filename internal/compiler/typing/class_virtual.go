package typing

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file decides whether a class is virtual, and so cannot be instantiated.
//
// In OCaml a class says so with the keyword virtual, and must if a member lacks a definition.
// In .oml, only a class written with "object" must say so. Any other is virtual exactly when
// a member lacks a definition.

// undefinedMembers describes what a class type leaves virtual, or returns "".
func undefinedMembers(sig *types.ClassSig) string {
	var methods, variables []string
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
	var parts []string
	if len(methods) > 0 {
		parts = append(parts, describeMembers("method", methods))
	}
	if len(variables) > 0 {
		parts = append(parts, describeMembers("instance variable", variables))
	}
	return strings.Join(parts, " and ")
}

func describeMembers(noun string, names []string) string {
	if len(names) > 1 {
		noun += "s"
	}
	return "the " + noun + " " + strings.Join(names, ", ")
}

// checkVirtuals refuses a class that lacks a definition and is not virtual, or makes it virtual.
func (c *Checker) checkVirtuals(p *pendingClass, sig *types.ClassSig, kind classKind) {
	switch {
	case p.Virtual || !sig.HasVirtuals():
	case !p.infersVirtual:
		c.fail(p.node.Span, "The %s %s should be virtual: it has no definition for %s.",
			kind.word(), p.Name.Text, undefinedMembers(sig))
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

// virtualityOfClass tells whether a class may leave it to be inferred that it is virtual, and
// whether it says that it is: in its head (declared), its body or a class type given to it.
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

// bodyOfClass returns the object ... end at the core of e, or nil if that is a name.
func bodyOfClass(e syntax.ClassExpr) *syntax.ClassBody {
	for innerClass(e) != nil {
		e = innerClass(e)
	}
	body, _ := e.(*syntax.ClassBody)
	return body
}

// virtualityOfClassType is virtualityOfClass for a class type.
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
	return span.File != nil && syntax.IsObjective(span.File)
}
