package lower

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A kind is what a type tells about the representation of its values.
type kind uint8

const (
	anyKind    kind = iota // nothing is known
	otherKind              // anything but a float
	intKind                // never a pointer
	floatKind              // a float
	stringKind             // a string or bytes
	wideKind               // a boxed integer: int32, int64 or nativeint
)

// head expands t as far as representation goes.
func head(env *types.Env, t *types.Type) *types.Type {
	t = env.ExpandPrivate(t)
	if poly, ok := t.Desc().(*types.Poly); ok {
		return head(env, poly.Body)
	}
	return t
}

func kindOf(env *types.Env, t *types.Type) kind {
	switch d := head(env, t).Desc().(type) {
	case *types.Var, *types.Univar:
		return anyKind
	case *types.Constr:
		return declaredKind(env, d.Path)
	case *types.Variant:
		if onlyConstantTags(d.Row()) {
			return intKind
		}
	}
	return otherKind
}

// declaredKind returns the kind of a type constructor that is no abbreviation.
func declaredKind(env *types.Env, p *types.Path) kind {
	switch p.Builtin() {
	case types.Float:
		return floatKind
	case types.String, types.Bytes:
		return stringKind
	case types.Int32, types.Int64, types.Nativeint:
		return wideKind
	}
	d := env.FindType(p)
	if d == nil {
		return anyKind
	}
	if d.Immediacy != types.NotImmediate {
		return intKind
	}
	hidden := d.Kind == types.AbstractType && p.Builtin() == 0
	if hidden || d.Unboxed {
		return anyKind // it may be a float underneath
	}
	return otherKind
}

// onlyConstantTags reports whether no value of a polymorphic variant type has an argument.
func onlyConstantTags(row *types.Variant) bool {
	for _, tag := range row.Tags {
		if state := tag.State.Repr(); state.Kind != types.TagAbsent && len(state.Args) > 0 {
			return false
		}
	}
	return row.Closed
}

// isImmediate reports whether the value of e is known not to be a pointer.
func isImmediate(e *typed.Expr) bool {
	switch d := e.Desc.(type) {
	case *typed.Construct:
		if d.Constructor.Kind == types.ConstantConstructor {
			return true
		}
	case *typed.Variant:
		return d.Arg == nil
	}
	return kindOf(e.Env, e.Type) == intKind
}

// elementsOf returns the kind of the elements of an array type.
func elementsOf(env *types.Env, array *types.Type) int32 {
	d, ok := head(env, array).Desc().(*types.Constr)
	if !ok || d.Path.Builtin() != types.Array {
		return code.AnyElements
	}
	switch kindOf(env, d.Args[0]) {
	case anyKind:
		return code.AnyElements
	case intKind:
		return code.IntElements
	case floatKind:
		return code.FloatElements
	default:
		return code.PointerElements
	}
}

// operandsOf returns how values of a kind are compared.
func operandsOf(k kind) int32 {
	switch k {
	case intKind:
		return code.IntOperands
	case floatKind:
		return code.FloatOperands
	case stringKind:
		return code.StringOperands
	case wideKind:
		return code.WideOperands
	default:
		return code.AnyOperands
	}
}

// isReference reports whether t is a record of one mutable field, as ref is.
func isReference(env *types.Env, t *types.Type) bool {
	d, ok := head(env, t).Desc().(*types.Constr)
	if !ok {
		return false
	}
	decl := env.FindType(d.Path)
	return decl != nil && decl.Layout == types.BoxedRecord && len(decl.Fields) == 1 && decl.Fields[0].Mutable
}
