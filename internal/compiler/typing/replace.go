package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// replacements are the components that := removes from a signature.
type replacements struct{ list []replacement }

// A replacement puts the right-hand side of decl in place of path. For a module
// that is an alias.
type replacement struct {
	span source.Span
	path *types.Path
	decl types.Decl
}

func (r *replacements) add(span source.Span, path *types.Path, decl types.Decl) {
	r.list = append(r.list, replacement{span, path, decl})
}

// renamedType returns the type that d merely renames, or nil.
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
	visible := without(b.items, func(item types.Item) bool { return item.Hidden })
	r.checkUses(b.env, &types.Signature{Items: visible})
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
			modtype.EachPath(item.Decl, func(p *types.Path, packed bool) {
				if packed && p == each.path {
					each.refuse("it is the type of a first-class module, which must have a name.")
				}
			})
		})
	}
}

// apply returns sig, from which the components are already removed, without their uses.
func (r *replacements) apply(env *types.Env, sig *types.Signature) *types.Signature {
	r.checkUses(env, sig)
	// The paths name the signature's own identifiers, so these must not be renamed first.
	s, result := r.subst(env.Ctx()), *sig
	result.Items = make([]types.Item, len(sig.Items))
	for i, item := range sig.Items {
		item.Decl = replaceInDecl(s, item.Decl)
		result.Items[i] = item
	}
	return &result
}

// replaceInDecl applies s, but keeps the identifiers of nested signatures: s may
// replace some that they bind.
func replaceInDecl(s *types.Subst, decl types.Decl) types.Decl {
	m, ok := decl.(*types.Module)
	if !ok {
		return s.Decl(decl)
	}
	sig, ok := m.Type.(*types.Signature)
	if !ok {
		return s.Decl(decl)
	}
	module, inner := *m, *sig
	inner.Items = make([]types.Item, len(sig.Items))
	for i, item := range sig.Items {
		item.Decl = replaceInDecl(s, item.Decl)
		inner.Items[i] = item
	}
	module.Type = &inner
	return &module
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

// holds reports whether the replaced component is inside the module at p.
func (r replacement) holds(p *types.Path) bool {
	for parent := r.path.Parent; parent != nil; parent = parent.Parent {
		if parent == p {
			return true
		}
	}
	return false
}

func (r replacement) checkAlias(name string, target *types.Path) {
	if r.holds(target) {
		r.refuse("%s is an alias of the module that holds it.", name)
	}
	if d, ok := r.decl.(*types.Module); ok && target == r.path && d.Type.(*types.Alias).Path.HasApplication() {
		r.refuse("%s would be an alias of a functor application.", name)
	}
}

func (r replacement) checkUse(env *types.Env, item types.Item) {
	switch d := item.Decl.(type) {
	case *types.Module:
		if alias, ok := d.Type.(*types.Alias); ok {
			r.checkAlias(item.Ident.Name, alias.Path)
		}
	case *types.Extension:
		if t, ok := r.decl.(*types.TypeDecl); ok && d.TypePath == r.path && renamedType(t) == nil {
			r.refuse("the constructor %s extends it.", item.Ident.Name)
		}
	}
	if r.path.Ident != nil && r.decl.Namespace() != types.ModuleTypes {
		return
	}
	modtype.EachPath(item.Decl, func(p *types.Path, packed bool) {
		if d, ok := r.decl.(*types.ModuleTypeDecl); ok && packed && p == r.path && !isNamed(d.Type) {
			r.refuse("it is the type of a first-class module, which must have a name.")
		}
		for ; p.Ident == nil; p = p.Parent {
			if p.Arg != nil && r.holds(p.Arg) && modtype.CheckApplication(env, p) != nil {
				r.refuse("the functor application %s would be ill-typed.", p)
			}
		}
	})
}
