package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file translates the constructors and fields of a type declaration.

// maxBlockConstructors is the number of tags that the heap leaves for variants.
const maxBlockConstructors = 246

// isUnboxed reports whether d is marked [@@unboxed], which needs a single
// immutable argument or field.
func (c *Checker) isUnboxed(d *syntax.TypeDecl) bool {
	if d.Attr("unboxed") == nil {
		return false
	}
	if d.Attr("boxed") != nil {
		c.fail(d.Span, "A type cannot be both boxed and unboxed.")
	}
	fields := d.Fields
	count := len(fields)
	if len(d.Constructors) == 1 {
		fields = d.Constructors[0].Fields
		count = len(fields) + len(d.Constructors[0].Args)
	}
	if count != 1 {
		c.fail(d.Span, "This type cannot be unboxed: it must have one field, or one constructor with one argument.")
	}
	if len(fields) == 1 && fields[0].Mutable {
		c.fail(d.Span, "This type cannot be unboxed: it is mutable.")
	}
	return true
}

func (c *Checker) constructorDecls(env *types.Env, written *syntax.TypeDecl) []*types.ConstructorDecl {
	constructors := make([]*types.ConstructorDecl, len(written.Constructors))
	seen := map[string]bool{}
	blocks := 0
	for i, k := range written.Constructors {
		if seen[k.Name.Text] {
			c.fail(written.Span, "Two constructors are named %s.", k.Name.Text)
		}
		seen[k.Name.Text] = true
		if len(k.Args)+len(k.Fields) > 0 {
			blocks++
		}
		constructors[i] = c.constructorDecl(env, k)
	}
	if blocks > maxBlockConstructors {
		c.fail(written.Span, "This type has %d constructors with arguments; the limit is %d.", blocks, maxBlockConstructors)
	}
	return constructors
}

// constructorDecl translates a constructor. One with a result type has variables of its own.
func (c *Checker) constructorDecl(env *types.Env, written *syntax.ConstructorDecl) *types.ConstructorDecl {
	read := c.declaredTypeExpr
	if written.Result != nil {
		defer c.saveTypeVars()()
		c.typeVars.named = nil
		read = c.typeExpr
	}
	var quantified []*types.Type
	for _, name := range written.Vars {
		c.checkTypeVarName(name.Text, name.Span)
		quantified = append(quantified, c.nameTypeVar(name.Text))
		read = c.declaredTypeExpr
	}
	k := &types.ConstructorDecl{Name: written.Name.Text, Fields: c.fieldDecls(env, written.Fields, read), Span: written.Span}
	for _, arg := range written.Args {
		k.Args = append(k.Args, read(env, arg))
	}
	if written.Result != nil {
		k.Result = read(env, written.Result)
	}
	c.checkStillVariables(written, quantified)
	return k
}

// checkStillVariables refuses C : 'a 'b. ... if an alias or a constraint has
// made one of the variables stand for a type, or for the other.
func (c *Checker) checkStillVariables(written *syntax.ConstructorDecl, vars []*types.Type) {
	seen := map[*types.Type]bool{}
	for i, v := range vars {
		v = types.Proxy(v)
		if !v.IsVar() || seen[v] {
			name := written.Vars[i]
			c.fail(name.Span, "The universal type variable '%s cannot be generalized: it is equal to another type.", name.Text)
		}
		seen[v] = true
	}
}

// fieldDecls translates the fields of a record, and their types with read.
func (c *Checker) fieldDecls(env *types.Env, written []*syntax.FieldDecl, read func(*types.Env, syntax.Type) *types.Type) []*types.FieldDecl {
	var fields []*types.FieldDecl
	seen := map[string]bool{}
	for _, field := range written {
		if seen[field.Name.Text] {
			c.fail(field.Name.Span, "Two fields are named %s.", field.Name.Text)
		}
		seen[field.Name.Text] = true
		t := read(env, field.Type)
		if poly, ok := t.Desc().(*types.Poly); ok && len(poly.Vars) == 0 {
			t = poly.Body
		}
		fields = append(fields, &types.FieldDecl{Name: field.Name.Text, Mutable: field.Mutable, Type: t, Span: field.Span})
	}
	return fields
}

// warnOfRepeatedMembers reports a constructor or a field that two types of a group define.
func (c *Checker) warnOfRepeatedMembers(group *syntax.ItemType) {
	if len(group.Decls) == 1 || !c.warnings.Enabled(source.WarnDuplicateDefinitions) {
		return
	}
	owners := map[string]string{}
	for _, d := range group.Decls {
		define := func(name syntax.Name) {
			if owner, ok := owners[name.Text]; ok {
				c.warn(name.Span, source.WarnDuplicateDefinitions, "%s is defined in both types %s and %s.", name.Text, owner, d.Name.Text)
			}
			owners[name.Text] = d.Name.Text
		}
		for _, k := range d.Constructors {
			define(k.Name)
		}
		for _, field := range d.Fields {
			define(field.Name)
		}
	}
}
