package types

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file compares package types, (module S with type t = u). Two are equal if
// they constrain the same types alike, and their signatures have one name or
// include each other with the same layout.

// relateParts applies relate to the parts of two nodes of one form that is not
// a row or a binder.
func (op *operation) relateParts(a, b *Type, relate func(xs, ys []*Type) *Mismatch) *Mismatch {
	if xs, ys, ok := sameShape(a, b); ok {
		return relate(xs, ys)
	}
	f, isArrow := a.desc.(*Arrow)
	g, alsoArrow := b.desc.(*Arrow)
	if isArrow && alsoArrow && op.ctx.LabelsAgree(f.Label, g.Label) {
		return relate([]*Type{f.Param, f.Result}, []*Type{g.Param, g.Result})
	}
	p, isPackage := a.desc.(*Package)
	q, alsoPackage := b.desc.(*Package)
	if !isPackage || !alsoPackage {
		return &Mismatch{}
	}
	return op.relatePackages(p, q, relate)
}

func (op *operation) relatePackages(p, q *Package, relate func(xs, ys []*Type) *Mismatch) *Mismatch {
	fullP := op.env.completePackage(p, q.Names)
	fullQ := op.env.completePackage(q, p.Names)
	if !slices.Equal(fullP.Names, fullQ.Names) {
		return &Mismatch{}
	}
	if m := relate(fullP.Types, fullQ.Types); m != nil {
		return m
	}
	if op.env.packagePath(p.Path) == op.env.packagePath(q.Path) {
		return nil
	}
	if op.ctx.SamePackage != nil && op.ctx.SamePackage(op.env, p, q) {
		return nil
	}
	return &Mismatch{}
}

// completePackage adds to p a constraint for each of names that p's signature
// defines. If S has "type t = int", (module S) becomes (module S with type t = int).
func (env *Env) completePackage(p *Package, names []string) *Package {
	for _, name := range names {
		i, found := slices.BinarySearch(p.Names, name)
		if found {
			continue
		}
		if t := env.manifestInPackage(p.Path, name); t != nil {
			p = &Package{
				Path:  p.Path,
				Names: slices.Insert(slices.Clone(p.Names), i, name),
				Types: slices.Insert(slices.Clone(p.Types), i, env.ctx.Instance(t)),
			}
		}
	}
	return p
}

// manifestInPackage returns what a type of the module type at p abbreviates, or
// nil if that cannot be said outside the module.
func (env *Env) manifestInPackage(p *Path, name string) *Type {
	inner, path, d := env.TypeInPackage(p, name)
	if d == nil || len(d.Params) > 0 {
		return nil
	}
	isPublicAbbreviation := d.Kind == AbstractType && d.Manifest != nil && !d.Private
	if !isPublicAbbreviation {
		return nil
	}
	isTheModule := func(id *Ident) bool { return id == path.Head() }
	t, blocker := inner.Eliminator(isTheModule).Type(d.Manifest)
	if blocker != nil {
		return nil
	}
	return t
}

// TypeInPackage binds an unnamed module of the module type at p, and finds in it
// the type with a dotted name. The declaration is nil if there is none.
func (env *Env) TypeInPackage(p *Path, name string) (*Env, *Path, *TypeDecl) {
	id := env.ctx.NewIdent("", source.Span{})
	env = env.Add(id, &Module{Type: &NamedModuleType{p}})
	path := id.Path().Dotted(name)
	return env, path, env.FindType(path)
}

// packagePath follows definitions like "module type S = T" from p, and returns the last name.
func (env *Env) packagePath(p *Path) *Path {
	for {
		env.ctx.spend(1)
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
