package types

import (
	"maps"
	"slices"
)

// Compatible reports whether two types might be equal, were all abstract types known.
func (env *Env) Compatible(a, b *Type) bool { return env.operation().compatible(a, b) }

func (op *operation) compatible(a, b *Type) bool {
	x, y := op.expand(a, true), op.expand(b, true)
	if x == y || x.IsVar() || y.IsVar() || op.assume(x, y) {
		return true
	}
	op.descend()
	defer func() { op.depth-- }()
	p, xNamed := x.desc.(*Constr)
	q, yNamed := y.desc.(*Constr)
	switch {
	case xNamed && len(p.Args) == 0 && op.dependsOnUnivar(y), yNamed && len(q.Args) == 0 && op.dependsOnUnivar(x):
		return false
	case xNamed && yNamed:
		return op.compatibleNames(p, q)
	case xNamed:
		return op.mayBeAnything(p.Path)
	case yNamed:
		return op.mayBeAnything(q.Path)
	}
	return op.compatibleShapes(x, y)
}

// dependsOnUnivar reports whether t certainly varies with a variable bound around it.
func (op *operation) dependsOnUnivar(t *Type) (depends bool) {
	if op.binders == nil {
		return false
	}
	free := op.freeUnivars(t)
	Walk(func(t *Type) bool {
		depends = depends || binds(free, t)
		d, named := t.desc.(*Constr)
		return !named || !slices.ContainsFunc(op.declaration(d.Path).Variance, func(v Variance) bool { return !v.Has(Injective) })
	}, t)
	return depends
}

func (op *operation) allCompatible(as, bs []*Type) bool {
	return slices.EqualFunc(as, bs, op.compatible)
}

func (op *operation) mayBeAnything(p *Path) bool {
	d := op.env.FindType(p)
	return d == nil || d.Kind == AbstractType && !isGenerative(p, d)
}

func (op *operation) compatibleShapes(x, y *Type) bool {
	switch p := x.desc.(type) {
	case *Object, *Record:
		return is[*Object](x) == is[*Object](y) && is[*Record](x) == is[*Record](y) && op.compatibleRows(x, y)
	case *Variant:
		q, ok := y.desc.(*Variant)
		return ok && op.compatibleVariants(pairRows(p.Row(), q.Row()))
	case *Poly:
		q, ok := y.desc.(*Poly)
		return ok && op.underBinders(p, q, func(a, b *Type) *Mismatch {
			if op.compatible(a, b) {
				return nil
			}
			return &Mismatch{}
		}) == nil
	case *Univar:
		return op.matchUnivars(x, y) == nil
	case *Package:
		q, ok := y.desc.(*Package)
		return ok && op.compatiblePackages(p, q)
	case *Arrow:
		// Labels that are not optional can be dropped when a unit is compiled.
		q, ok := y.desc.(*Arrow)
		return ok && (p.Label == q.Label || !p.Label.Optional && !q.Label.Optional) &&
			op.compatible(p.Param, q.Param) && op.compatible(p.Result, q.Result)
	}
	xs, ys, ok := sameShape(x, y)
	return ok && op.allCompatible(xs, ys)
}

func (op *operation) compatibleRows(x, y *Type) bool {
	s, ends := splitFields(x, y)
	if is[*Record](x) {
		s, ends = splitRecords(x, y)
	}
	for side, end := range ends {
		if is[*Nil](end) && slices.ContainsFunc(s.only[1-side], Field.IsPublic) {
			return false
		}
	}
	return !slices.ContainsFunc(s.both, func(pair [2]Field) bool { return !op.compatible(pair[0].Type, pair[1].Type) })
}

func (op *operation) compatibleVariants(p *rowPair) bool {
	isPresent := func(tag Tag) bool { return tag.State.Kind == TagPresent }
	for side, row := range p.rows {
		if row.Closed && slices.ContainsFunc(p.only[1-side], isPresent) {
			return false
		}
	}
	for _, pair := range p.both {
		s, t := pair[0].State, pair[1].State
		if s.Kind != TagPresent {
			s, t = t, s
		}
		if s.Kind != TagPresent {
			continue
		}
		if t.Kind == TagAbsent || len(s.Args) == 0 && len(t.Args) > 0 || len(s.Args) > 0 && t.Constant {
			return false
		}
		if slices.ContainsFunc(t.Args, func(arg *Type) bool { return !op.compatible(s.Args[0], arg) }) {
			return false
		}
	}
	return true
}

// compatiblePackages compares two package types. Different module types may turn
// out equivalent, if one is abstract or mentions an abstract type.
func (op *operation) compatiblePackages(p, q *Package) bool {
	p, q = op.env.completePackage(p, q.Names), op.env.completePackage(q, p.Names)
	for i, name := range p.Names {
		if j := slices.Index(q.Names, name); j >= 0 && !op.compatible(p.Types[i], q.Types[j]) {
			return false
		}
	}
	pPath, qPath := op.env.packagePath(p.Path), op.env.packagePath(q.Path)
	if pPath == qPath {
		return slices.Equal(p.Names, q.Names)
	}
	ps, qs := op.visibleComponents(pPath), op.visibleComponents(qPath)
	if ps == nil || qs == nil {
		return true
	}
	return maps.EqualFunc(ps, qs, func(d, e Decl) bool {
		value, isValue := d.(*Value)
		return !isValue || op.compatible(value.Type, e.(*Value).Type)
	})
}

type componentName struct {
	namespace Namespace
	name      string
}

// visibleComponents returns what the signature at p declares, or nil if the module
// type is not known to be a signature. The end of a private row is left out.
func (op *operation) visibleComponents(p *Path) map[componentName]Decl {
	decl := op.env.FindModuleType(p)
	if decl == nil {
		return nil
	}
	sig, ok := decl.Type.(*Signature)
	if !ok {
		return nil
	}
	components := map[componentName]Decl{}
	for _, item := range sig.Items {
		if _, isRow := PrivateRowOwner(item.Ident.Name); !isRow && !item.Hidden {
			components[componentName{item.Decl.Namespace(), item.Ident.Name}] = item.Decl
		}
	}
	return components
}

// compatibleNames compares two types that abbreviate nothing. Two definitions
// that are alike may be one, seen through a signature.
func (op *operation) compatibleNames(p, q *Constr) bool {
	d, e := op.env.FindType(p.Path), op.env.FindType(q.Path)
	switch {
	case d == nil || e == nil:
		return true
	case p.Path == q.Path:
		for i, arg := range p.Args {
			if (d.Kind != AbstractType || d.VarianceOf(i).Has(Injective)) && !op.compatible(arg, q.Args[i]) {
				return false
			}
		}
		return true
	case isGenerative(p.Path, d) && isGenerative(q.Path, e):
		return false
	case op.mayBeAnything(p.Path) || op.mayBeAnything(q.Path):
		return true
	case d.Kind != e.Kind || d.Kind == AbstractType || d.Unboxed != e.Unboxed || d.Layout != e.Layout:
		return false
	}
	return op.allCompatible(p.Args, q.Args) && op.compatibleFields(d.Fields, e.Fields) &&
		slices.EqualFunc(d.Constructors, e.Constructors, func(k, l *ConstructorDecl) bool {
			return k.Name == l.Name && op.allCompatible(k.Args, l.Args) && op.compatibleFields(k.Fields, l.Fields) &&
				(k.Result == nil) == (l.Result == nil) && (k.Result == nil || op.compatible(k.Result, l.Result))
		})
}

func (op *operation) compatibleFields(fs, gs []*FieldDecl) bool {
	return slices.EqualFunc(fs, gs, func(f, g *FieldDecl) bool {
		return f.Name == g.Name && f.Mutable == g.Mutable && op.compatible(f.Type, g.Type)
	})
}
