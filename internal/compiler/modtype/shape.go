package modtype

import (
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file finds the placeholder of a recursive module: a block that other modules
// may hold before the module is evaluated, and that is then filled in place. Only
// functions, lazy values and classes can be filled that way.

// ShapeOf returns the placeholder for a recursive module of type mt, or nil if
// one of its components cannot have any.
func ShapeOf(env *types.Env, mt types.ModuleType) *typed.Shape {
	sig, ok := Unfold(env, mt).(*types.Signature)
	if !ok {
		return nil
	}
	env = Enter(env, sig.Items)
	shape := &typed.Shape{Kind: typed.StructureShape}
	for _, item := range typed.FieldItems(sig.Items) {
		field := shapeOfField(env, item.Decl)
		if field == nil {
			return nil
		}
		shape.Fields = append(shape.Fields, field)
	}
	return shape
}

func shapeOfField(env *types.Env, d types.Decl) *typed.Shape {
	switch d := d.(type) {
	case *types.Module:
		return ShapeOf(env, d.Type)
	case *types.Class:
		return &typed.Shape{Kind: typed.ClassShape}
	case *types.Value:
		t := env.Expand(d.Type)
		if _, ok := t.Desc().(*types.Arrow); ok {
			return &typed.Shape{Kind: typed.FunctionShape}
		}
		if types.BuiltinOf(t) == types.Lazy {
			return &typed.Shape{Kind: typed.LazyShape}
		}
	}
	return nil
}
