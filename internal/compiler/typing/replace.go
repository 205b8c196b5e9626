package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file makes the destructive substitutions written with :=, as a "with"
// constraint or as an item of a signature. The component is removed, and its
// definition takes its place everywhere. That is refused if the result could not
// be written, or would be ill-formed:
//
//	sig module type T := sig end  val x : (module T) end   (* a package needs a name *)

// replacements are the components that := removes from a signature.
type replacements struct{ list []replacement }

// A replacement puts the right-hand side of decl in place of path. The decl of a
// module is an alias of the module that replaces it.
type replacement struct {
	span source.Span
	path *types.Path
	decl types.Decl
}

func (r *replacements) add(span source.Span, path *types.Path, decl types.Decl) {
	r.list = append(r.list, replacement{span, path, decl})
}

// renamedType returns u if d is "type ('a, 'b) t = ('a, 'b) u", and else nil.
func renamedType(d *types.TypeDecl) *types.Path {
	use, ok := d.Manifest.Desc().(*types.Constr)
	if !ok || len(use.Args) != len(d.Params) {
		return nil
	}
	for i, arg := range use.Args {
		if arg.Repr() != d.Params[i].Repr() {
			return nil
		}
	}
	return use.Path
}

// subst returns the substitution. A replacement may use the earlier ones.
func (r *replacements) subst(ctx *types.Ctx) *types.Subst {
	s := ctx.NewSubst()
	for _, each := range r.list {
		switch d := s.Decl(each.decl).(type) {
		case *types.TypeDecl:
			if path := renamedType(d); path != nil {
				s.AddType(each.path, path)
			} else {
				s.AddTypeFunction(each.path, d.Params, d.Manifest)
			}
		case *types.Module:
			s.AddModule(each.path, d.Type.(*types.Alias).Path)
		case *types.ModuleTypeDecl:
			s.AddModuleType(each.path, d.Type)
		}
	}
	return s
}

// finishSignature returns the signature of b, with the replacements made.
func (r *replacements) finishSignature(b *components) *types.Signature {
	// A shadowed component is not exported, so its own uses do not matter.
	r.checkUses(b.env, &types.Signature{Items: b.visible()})
	s := r.subst(b.env.Ctx())
	for i := range b.items {
		b.items[i].Decl = s.Decl(b.items[i].Decl)
	}
	b.env = modtype.Enter(b.env, b.items)
	exported, _ := b.signatures()
	r.checkNoPackageLeft(b.env, exported)
	return exported
}

// checkNoPackageLeft refuses a first-class module whose type was replaced by a
// signature. It may have come in through a shadowed type or another replacement:
//
//	module type T := sig end  type u := (module T)  val x : u
func (r *replacements) checkNoPackageLeft(env *types.Env, sig *types.Signature) {
	for _, each := range r.list {
		if each.decl.Namespace() != types.ModuleTypes {
			continue
		}
		modtype.EachItem(env, sig, func(_ *types.Env, item types.Item) {
			modtype.EachPath(env.Ctx(), item.Decl, func(p *types.Path, packed bool) {
				if packed && p == each.path {
					each.refusePackage()
				}
			})
		})
	}
}

// apply makes the replacements in sig, from which the components are already removed.
func (r *replacements) apply(env *types.Env, sig *types.Signature) *types.Signature {
	r.checkUses(env, sig)
	return replaceInSignature(r.subst(env.Ctx()), sig)
}

// replaceInSignature applies s to sig. Unlike [types.Subst.ModuleType] it keeps the
// identifiers of sig and of its submodules, because s names some of them.
func replaceInSignature(s *types.Subst, sig *types.Signature) *types.Signature {
	result := *sig
	result.Items = slices.Clone(sig.Items)
	for i, item := range sig.Items {
		result.Items[i].Decl = replaceInDecl(s, item.Decl)
	}
	return &result
}

func replaceInDecl(s *types.Subst, decl types.Decl) types.Decl {
	if m, ok := decl.(*types.Module); ok {
		if sig, ok := m.Type.(*types.Signature); ok {
			module := *m
			module.Type = replaceInSignature(s, sig)
			return &module
		}
	}
	return s.Decl(decl)
}

// checkUses refuses a replacement that would leave sig ill-formed.
func (r *replacements) checkUses(env *types.Env, sig *types.Signature) {
	for _, each := range r.list {
		modtype.EachItem(env, sig, each.checkUse)
	}
}

func isNamed(mt types.ModuleType) bool {
	_, ok := mt.(*types.NamedModuleType)
	return ok
}

func (r replacement) refuse(format string, args ...any) {
	d := source.Errorf(r.span, format, args...)
	d.Message = "The " + modtype.Noun(r.decl.Namespace()) + " " + r.path.String() + " cannot be substituted: " + d.Message
	panic(d)
}

func (r replacement) refusePackage() {
	r.refuse("it is the type of a first-class module, which must have a name.")
}

// isInside reports whether the replaced component is inside the module at p.
func (r replacement) isInside(p *types.Path) bool {
	for parent := r.path.Parent; parent != nil; parent = parent.Parent {
		if parent == p {
			return true
		}
	}
	return false
}

// checkAlias checks the component "module name = target".
func (r replacement) checkAlias(name string, target *types.Path) {
	if r.isInside(target) {
		r.refuse("%s is an alias of the module that holds it.", name)
	}
	d, isModule := r.decl.(*types.Module)
	if isModule && target == r.path && d.Type.(*types.Alias).Path.HasApplication() {
		r.refuse("%s would be an alias of a functor application.", name)
	}
}

// checkUse refuses r if item, which is in the scope env, could not survive it.
func (r replacement) checkUse(env *types.Env, item types.Item) {
	switch d := item.Decl.(type) {
	case *types.Module:
		if alias, ok := d.Type.(*types.Alias); ok {
			r.checkAlias(item.Ident.Name, alias.Path)
		}
	case *types.Extension:
		t, isType := r.decl.(*types.TypeDecl)
		if isType && d.TypePath == r.path && renamedType(t) == nil {
			r.refuse("the constructor %s extends it.", item.Ident.Name)
		}
	}
	moduleType, isModuleType := r.decl.(*types.ModuleTypeDecl)
	isNested := r.path.Ident == nil
	if !isModuleType && !isNested {
		return
	}
	losesName := isModuleType && !isNamed(moduleType.Type)
	modtype.EachPath(env.Ctx(), item.Decl, func(p *types.Path, packed bool) {
		if losesName && packed && p == r.path {
			r.refusePackage()
		}
		r.checkApplications(env, p)
	})
}

// checkApplications refuses r if p applies a functor to a module that, without
// the replaced component, no longer matches the parameter.
func (r replacement) checkApplications(env *types.Env, p *types.Path) {
	for ; p.Ident == nil; p = p.Parent {
		if p.Arg != nil && r.isInside(p.Arg) && modtype.CheckApplication(env, p) != nil {
			r.refuse("the functor application %s would be ill-typed.", p)
		}
	}
}
