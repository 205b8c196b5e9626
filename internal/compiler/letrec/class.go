package letrec

import "github.com/omlvm/omlvm/internal/compiler/typed"

// This file gives the modes for objects and classes.

// object covers objects, classes and extensible records, which are taken to read all that they mention.
func (u uses) object(x *typed.Expr, m mode) {
	inspected := m.around(read)
	switch d := x.Desc.(type) {
	case *typed.Send:
		u.expr(d.Object, inspected)
	case *typed.SetVariable:
		u.expr(d.Value, inspected)
	case *typed.Override:
		for _, f := range d.Fields {
			u.expr(f.Value, inspected)
		}
	case *typed.Object:
		u.members(d.Body, inspected)
	case *typed.New:
		u.class(d.Class, inspected)
	case *typed.LetClass:
		u.expr(d.Body, m)
		u.classes(d.Classes, m)
	case *typed.RowField:
		u.expr(d.Record, inspected)
	case *typed.RowExtend:
		u.expr(d.Record, inspected)
		for _, f := range d.Fields {
			u.expr(f.Value, inspected)
		}
	}
}

// classes visits a group of classes whose scope has been visited. To use one
// class may run the code of any other.
func (u uses) classes(group []*typed.ClassDecl, m mode) {
	for _, decl := range group {
		m = max(m, u.modes[decl.Ident])
	}
	for _, decl := range group {
		u.class(decl.Expr, m)
	}
}

func (u uses) class(class *typed.ClassExpr, m mode) {
	inspected := m.around(read)
	switch d := class.Desc.(type) {
	case *typed.ClassVar:
		u.path(d.Path, inspected)
	case *typed.ClassFun:
		u.expr(d.Default, m.around(delayed))
		u.class(d.Body, m.around(delayed))
	case *typed.ClassApply:
		u.class(d.Class, inspected)
		u.arguments(d.Args, inspected)
	case *typed.ClassLet:
		u.class(d.Body, m)
		u.bindings(d.Bindings, m)
	case *typed.ClassConstraint:
		u.class(d.Class, m)
	case *typed.ClassBody:
		u.members(d, inspected)
	}
}

func (u uses) members(body *typed.ClassBody, m mode) {
	for _, member := range body.Members {
		switch d := member.(type) {
		case *typed.Inherit:
			u.class(d.Class, m)
		case *typed.VariableDef:
			u.expr(d.Init, m)
		case *typed.MethodDef:
			u.expr(d.Body, m)
		case *typed.Initializer:
			u.expr(d.Body, m)
		case *typed.Local:
			u.expr(d.Binding.Expr, m)
		}
	}
}
