package types

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// relateParts applies relate to the parts of two nodes of one form that is not
// a row or a binder.
func (op *operation) relateParts(a, b *Type, relate func(xs, ys []*Type) *Mismatch) *Mismatch {
	if xs, ys, ok := sameShape(a, b); ok {
		return relate(xs, ys)
	}
	p, isPackage := a.desc.(*Package)
	q, alsoPackage := b.desc.(*Package)
	if !isPackage || !alsoPackage {
		return &Mismatch{}
	}
	x, y := op.env.completePackage(p, q.Names), op.env.completePackage(q, p.Names)
	if !slices.Equal(x.Names, y.Names) {
		return &Mismatch{}
	}
	if m := relate(x.Types, y.Types); m != nil {
		return m
	}
	if same := op.ctx.SamePackage; op.env.packagePath(p.Path) == op.env.packagePath(q.Path) || same != nil && same(op.env, p, q) {
		return nil
	}
	return &Mismatch{}
}

// completePackage adds to p those of the named types that its signature defines.
func (env *Env) completePackage(p *Package, names []string) *Package {
	for _, name := range names {
		i, found := slices.BinarySearch(p.Names, name)
		if found {
			continue
		}
		inner, path, d := env.TypeInPackage(p.Path, name)
		if d == nil || len(d.Params) > 0 || d.Kind != AbstractType || d.Private || d.Manifest == nil {
			continue
		}
		if t, blocker := inner.Eliminator(func(id *Ident) bool { return id == path.Head() }).Type(d.Manifest); blocker == nil {
			p = &Package{p.Path, slices.Insert(slices.Clone(p.Names), i, name), slices.Insert(slices.Clone(p.Types), i, env.ctx.Instance(t))}
		}
	}
	return p
}

// TypeInPackage binds an unnamed module of the module type at p, and finds in it
// the type with a dotted name. The declaration is nil if there is none.
func (env *Env) TypeInPackage(p *Path, name string) (*Env, *Path, *TypeDecl) {
	id := env.ctx.NewIdent("", source.Span{})
	env, path := env.Add(id, &Module{Type: &NamedModuleType{p}}), id.Path().Dotted(name)
	return env, path, env.FindType(path)
}

// Dotted returns the path of a member of p whose name may be qualified, as "M.t".
func (p *Path) Dotted(name string) *Path {
	for part := range strings.SplitSeq(name, ".") {
		p = p.Dot(part)
	}
	return p
}

// packagePath follows the names of a module type to the last one.
func (env *Env) packagePath(p *Path) *Path {
	for {
		env.ctx.spend()
		p = env.NormalizePath(p)
		d := env.FindModuleType(p)
		if d == nil {
			return p
		}
		named, ok := d.Type.(*NamedModuleType)
		if !ok {
			return p
		}
		p = named.Path
	}
}
