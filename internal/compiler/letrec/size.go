package letrec

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file decides whether a block can be reserved for a value before the value is computed.

// maxArray is the length of the longest array that one instruction allocates.
const maxArray = code.MaxFields - code.FirstVariable

// sizes tells, for the local variables and modules met so far, whether their size is known.
type sizes map[*types.Ident]bool

// isKnown reports whether the size of x's value is known without evaluating x.
func (s sizes) isKnown(x *typed.Expr) bool {
	spendOn(x)
	if inner := unboxed(x); inner != nil {
		return s.isKnown(inner)
	}
	switch d := x.Desc.(type) {
	case *typed.Let:
		for _, b := range d.Bindings {
			if v, ok := b.Pattern.Desc.(*typed.VarPattern); ok {
				s[v.Ident] = s.isKnown(b.Expr)
			}
		}
		return s.isKnown(d.Body)
	case *typed.Var:
		return s[d.Path.Ident]
	case *typed.LetModule:
		if d.Binding.Ident != nil {
			s[d.Binding.Ident] = s.isKnownModule(d.Binding.Module)
		}
		return s.isKnown(d.Body)
	case *typed.LetOpen:
		return s.isKnown(d.Body)
	case *typed.LetException:
		return s.isKnown(d.Body)
	case *typed.Sequence:
		return s.isKnown(d.Exprs[len(d.Exprs)-1])
	case *typed.Apply:
		return makesReference(d) || slices.ContainsFunc(d.Args, isOmitted)
	case *typed.Pack:
		return s.isKnownModule(d.Module)
	case *typed.Construct:
		// An exception without arguments is not allocated: it is its constructor.
		return d.Constructor.Path == nil || len(d.Args) > 0
	case *typed.Array:
		return len(d.Elems) == 0 || len(d.Elems) <= maxArray && floatness(d.Elems[0]) != maybeFloat
	case *typed.Constant, *typed.Function, *typed.Tuple, *typed.List, *typed.Variant, *typed.Record, *typed.Lazy,
		*typed.SetField, *typed.SetVariable, *typed.While, *typed.For, *typed.Unreachable:
		return true
	}
	return false
}

func (s sizes) isKnownModule(module *typed.ModuleExpr) bool {
	switch d := module.Desc.(type) {
	case *typed.Structure, *typed.Functor:
		return true
	case *typed.ModulePath:
		return s[d.Path.Ident]
	case *typed.Constrained:
		return d.Coercion != nil || s.isKnownModule(d.Module) // a coercion builds a new module
	case *typed.Unpack:
		return s.isKnown(d.Expr)
	}
	return false
}

// lastPart returns the expression that gives x its value, after any definitions and statements.
func lastPart(x *typed.Expr) *typed.Expr {
	for {
		switch d := x.Desc.(type) {
		case *typed.Let:
			x = d.Body
		case *typed.LetModule:
			x = d.Body
		case *typed.LetOpen:
			x = d.Body
		case *typed.LetException:
			x = d.Body
		case *typed.Sequence:
			x = d.Exprs[len(d.Exprs)-1]
		default:
			return x
		}
	}
}

// unboxed returns the operand that represents x, if x builds a value of an unboxed type.
func unboxed(x *typed.Expr) *typed.Expr {
	switch d := x.Desc.(type) {
	case *typed.Construct:
		if d.Constructor.Kind == types.UnboxedConstructor {
			return d.Args[0]
		}
	case *typed.Record:
		if d.Fields[0].Field.Layout == types.UnboxedRecord {
			return d.Fields[0].Value
		}
	}
	return nil
}

// makesReference reports whether a call is ref x.
func makesReference(call *typed.Apply) bool {
	v, ok := call.Func.Desc.(*typed.Var)
	if !ok || v.Decl.Primitive == nil {
		return false
	}
	return v.Decl.Primitive.Name == "%makemutable" && len(call.Args) == 1 && !isOmitted(call.Args[0])
}

// A floatKind says whether a value is a float, which an array holds without its box.
type floatKind uint8

const (
	neverFloat floatKind = iota
	maybeFloat
	alwaysFloat
)

func floatness(x *typed.Expr) floatKind {
	switch d := x.Env.ExpandPrivate(x.Type).Desc().(type) {
	case *types.Var, *types.Univar:
		return maybeFloat
	case *types.Constr:
		switch d.Path.Builtin() {
		case types.Float:
			return alwaysFloat
		case 0:
			if mayHideFloat(x.Env.FindType(d.Path)) {
				return maybeFloat
			}
		default:
		}
	}
	return neverFloat
}

func mayHideFloat(decl *types.TypeDecl) bool {
	if decl == nil || decl.Unboxed {
		return true
	}
	return decl.Kind == types.AbstractType && decl.Immediacy == types.NotImmediate
}
