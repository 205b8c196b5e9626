package types

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/stored"
)

// This file stores the signature of a unit and restores it, perhaps in another context. Its
// literals name no fields, so that a new field cannot be forgotten: see package stored.
// The nodes of types are in store_node.go.
//
// Some identifiers are bound outside the signature: those of units, of predefined types, and of
// the modules in the scope that every unit starts from. They are stored by name. All others are
// the signature's own, and are restored as fresh ones.

// A transfer writes or reads one signature.
type transfer struct {
	*stored.Codec
	ctx   *Ctx
	outer *Env // the scope that every unit starts from
	depth int  // of the node being transferred
	// incomplete is set on meeting what is too deep, or has no meaning in another context.
	incomplete bool
}

// Store writes the signature of a unit that started from env. It reports false if what it wrote
// cannot stand for the signature, as when that has a weak variable, which a later unit might instantiate.
func (env *Env) Store(writer *stored.Codec, sig *Signature) bool {
	t := &transfer{Codec: writer, ctx: env.ctx, outer: env}
	t.moduleType(sig)
	return !t.incomplete
}

// Restore reads a signature that [Env.Store] wrote in a scope of the same names. It loads no unit.
func (env *Env) Restore(reader *stored.Codec) *Signature {
	t := &transfer{Codec: reader, ctx: env.ctx, outer: env}
	return t.moduleType(nil).(*Signature)
}

// A form tells which case of an interface follows, or which kind of path.
type form uint8

const (
	noForm form = iota

	unitForm
	builtinForm
	outerForm
	identForm
	dotForm
	applyForm

	signatureForm
	functorForm
	namedForm
	aliasForm

	valueForm
	typeDeclForm
	extensionForm
	moduleForm
	moduleTypeDeclForm
	classForm
	classTypeDeclForm

	classSigForm
	classArrowForm
	namedClassForm

	varForm
	univarForm
	arrowForm
	tupleForm
	constrForm
	polyForm
	packageForm
	objectForm
	fieldsForm
	nilForm
	variantForm
	recordForm
	presenceForm
)

func (t *transfer) formOfPath(p *Path) form {
	switch {
	case p == nil:
		return noForm
	case p.Arg != nil:
		return applyForm
	case p.Ident == nil:
		return dotForm
	case p.Ident.Unit:
		return unitForm
	case p.Ident.Builtin != 0:
		return builtinForm
	case t.outer.bindingAt(Modules, p) != nil:
		return outerForm
	}
	return identForm
}

// path transfers a path, which may be nil, and interns it.
func (t *transfer) path(p *Path) *Path {
	kind := stored.Number(t.Codec, t.formOfPath(p))
	if t.Reading() {
		p = &Path{Ident: &Ident{}}
	}
	switch kind {
	case unitForm:
		return t.ctx.UnitIdent(t.Text(p.Ident.Name)).Path()
	case builtinForm:
		return t.ctx.BuiltinPath(stored.Number(t.Codec, p.Ident.Builtin))
	case outerForm:
		module, _ := t.outer.Lookup(Modules, t.Text(p.Ident.Name))
		return module
	case identForm:
		return t.ident(p.Ident).Path()
	case dotForm:
		return t.path(p.Parent).Dot(t.Text(p.Name))
	case applyForm:
		return t.path(p.Parent).Apply(t.path(p.Arg))
	default:
		return nil
	}
}

// ident transfers one of the signature's own identifiers, or nil.
func (t *transfer) ident(id *Ident) *Ident {
	if t.Reading() {
		id = nil
	}
	return stored.Shared(t.Codec, id, func(id Ident) Ident {
		if t.Reading() {
			t.ctx.stamps++
		}
		return Ident{t.Text(id.Name), t.ctx.stamps, t.Span(id.Span), stored.Number(t.Codec, id.Scope), false, 0, Path{}}
	})
}

func formOfModuleType(mt ModuleType) form {
	switch mt.(type) {
	case nil:
		return noForm
	case *Signature:
		return signatureForm
	case *Functor:
		return functorForm
	case *NamedModuleType:
		return namedForm
	case *Alias:
		return aliasForm
	}
	panic("BUG: a kind of module type cannot be stored")
}

func (t *transfer) moduleType(mt ModuleType) ModuleType {
	switch stored.Number(t.Codec, formOfModuleType(mt)) {
	case signatureForm:
		return stored.SharedCase(t.Codec, mt, func(s Signature) Signature {
			return Signature{stored.List(t.Codec, s.Items, t.item), t.nodes(s.Vars)}
		})
	case functorForm:
		return stored.SharedCase(t.Codec, mt, func(f Functor) Functor {
			return Functor{t.ident(f.Param), t.moduleType(f.ParamType), t.moduleType(f.Result), t.nodes(f.Vars)}
		})
	case namedForm:
		return stored.Case(t.Codec, mt, func(n NamedModuleType) NamedModuleType { return NamedModuleType{t.path(n.Path)} })
	case aliasForm:
		return stored.Case(t.Codec, mt, func(a Alias) Alias { return Alias{t.path(a.Path)} })
	default:
		return nil
	}
}

func (t *transfer) item(i Item) Item {
	return Item{t.ident(i.Ident), t.decl(i.Decl), stored.Number(t.Codec, i.Rec), t.Flag(i.Hidden), t.Flag(i.Implied)}
}

func formOfDecl(d Decl) form {
	switch d.(type) {
	case nil:
		return noForm
	case *Value:
		return valueForm
	case *TypeDecl:
		return typeDeclForm
	case *Extension:
		return extensionForm
	case *Module:
		return moduleForm
	case *ModuleTypeDecl:
		return moduleTypeDeclForm
	case *Class:
		return classForm
	case *ClassTypeDecl:
		return classTypeDeclForm
	}
	panic("BUG: a kind of declaration cannot be stored")
}

func (t *transfer) decl(d Decl) Decl {
	switch stored.Number(t.Codec, formOfDecl(d)) {
	case valueForm:
		return stored.SharedCase(t.Codec, d, t.value)
	case typeDeclForm:
		return stored.SharedCase(t.Codec, d, t.typeDecl)
	case extensionForm:
		return stored.SharedCase(t.Codec, d, func(e Extension) Extension {
			return Extension{t.constructor(e.ConstructorDecl), t.path(e.TypePath), t.nodes(e.TypeParams), t.Flag(e.Private)}
		})
	case moduleForm:
		return stored.SharedCase(t.Codec, d, func(m Module) Module {
			return Module{t.moduleType(m.Type), t.Flag(m.Absent), t.Flag(m.Parameter), t.Span(m.Span)}
		})
	case moduleTypeDeclForm:
		return stored.SharedCase(t.Codec, d, func(m ModuleTypeDecl) ModuleTypeDecl {
			return ModuleTypeDecl{t.moduleType(m.Type), t.Span(m.Span)}
		})
	case classForm:
		return stored.SharedCase(t.Codec, d, t.class)
	case classTypeDeclForm:
		return stored.SharedCase(t.Codec, d, func(k ClassTypeDecl) ClassTypeDecl {
			return ClassTypeDecl{
				t.nodes(k.Params), t.classType(k.Type), t.path(k.TypePath), t.variances(k.Variance), t.Span(k.Span),
			}
		})
	default:
		return nil
	}
}

func (t *transfer) value(v Value) Value {
	if v.Member != nil { // it is the checker's
		t.incomplete = true
	}
	return Value{
		t.node(v.Type), stored.Optional(t.Codec, v.Primitive, t.primitive),
		t.Text(v.StandsFor), nil, t.Flag(v.Method), t.Flag(v.Pinned), t.Span(v.Span),
	}
}

func (t *transfer) primitive(p Primitive) Primitive {
	return Primitive{t.Text(p.Name), t.texts(p.Names), stored.Number(t.Codec, p.Arity), t.texts(p.Forms), t.Flag(p.NoAlloc)}
}

func (t *transfer) typeDecl(d TypeDecl) TypeDecl {
	constructor := func(k *ConstructorDecl) *ConstructorDecl { return stored.Shared(t.Codec, k, t.constructor) }
	return TypeDecl{
		t.nodes(d.Params), stored.Number(t.Codec, d.Kind), t.node(d.Manifest), t.Flag(d.Private),
		stored.List(t.Codec, d.Constructors, constructor), stored.List(t.Codec, d.Fields, t.fieldDecl),
		stored.Number(t.Codec, d.Layout), t.Flag(d.Unboxed), t.variances(d.Variance),
		stored.Number(t.Codec, d.Immediacy), stored.Number(t.Codec, d.Claimed),
		t.Flag(d.Local), nil, // no signature holds a locally abstract type
		t.Flag(d.Sealed), t.Flag(d.MayBeVacuous), stored.Number(t.Codec, d.EquationScope), t.Span(d.Span),
	}
}

func (t *transfer) constructor(k ConstructorDecl) ConstructorDecl {
	return ConstructorDecl{
		t.Text(k.Name), t.nodes(k.Args), stored.List(t.Codec, k.Fields, t.fieldDecl), t.node(k.Result), t.Span(k.Span),
	}
}

func (t *transfer) fieldDecl(f *FieldDecl) *FieldDecl {
	return stored.Shared(t.Codec, f, func(f FieldDecl) FieldDecl {
		return FieldDecl{t.Text(f.Name), t.Flag(f.Mutable), t.node(f.Type), t.Span(f.Span)}
	})
}

func (t *transfer) class(k Class) Class {
	count := func(n int) int { return stored.Number(t.Codec, n) }
	return Class{
		t.nodes(k.Params), t.classType(k.Type), t.path(k.TypePath), t.path(k.SigPath), t.node(k.New),
		t.variances(k.Variance), stored.Optional(t.Codec, k.StateMadeAfter, count), t.Span(k.Span),
	}
}

func formOfClassType(ct ClassType) form {
	switch ct.(type) {
	case nil:
		return noForm
	case *ClassSig:
		return classSigForm
	case *ClassArrow:
		return classArrowForm
	case *NamedClassType:
		return namedClassForm
	}
	panic("BUG: a kind of class type cannot be stored")
}

func (t *transfer) classType(ct ClassType) ClassType {
	switch stored.Number(t.Codec, formOfClassType(ct)) {
	case classSigForm:
		return stored.SharedCase(t.Codec, ct, func(s ClassSig) ClassSig {
			return ClassSig{
				t.node(s.Self), stored.List(t.Codec, s.Vars, t.instanceVar),
				t.nameSet(s.Concrete), stored.List(t.Codec, s.Ancestors, t.path),
			}
		})
	case classArrowForm:
		return stored.Case(t.Codec, ct, func(a ClassArrow) ClassArrow {
			return ClassArrow{t.label(a.Label), t.node(a.Param), t.classType(a.Result)}
		})
	case namedClassForm:
		return stored.Case(t.Codec, ct, func(n NamedClassType) NamedClassType {
			return NamedClassType{t.path(n.Path), t.nodes(n.Args), t.classType(n.Body)}
		})
	default:
		return nil
	}
}

func (t *transfer) instanceVar(v InstanceVar) InstanceVar {
	return InstanceVar{t.Text(v.Name), t.Flag(v.Mutable), t.Flag(v.Virtual), t.node(v.Type)}
}

func (t *transfer) nameSet(set map[string]bool) map[string]bool {
	result := map[string]bool{}
	for _, name := range t.texts(slices.Sorted(maps.Keys(set))) {
		result[name] = t.Flag(set[name])
	}
	return result
}

func (t *transfer) texts(list []string) []string { return stored.List(t.Codec, list, t.Text) }

func (t *transfer) variances(list []Variance) []Variance {
	return stored.List(t.Codec, list, func(v Variance) Variance { return stored.Number(t.Codec, v) })
}
