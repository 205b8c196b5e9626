package types

import (
	"maps"
	"slices"
)

// This file decides whether two types might be equal. A case on a GADT may be left
// out only if they cannot, so a wrong "no" is unsound and a wrong "yes" is harmless.
//
// The types are walked together, and differ only where both are known and clash.
// A variable may be anything, and so may an abstract type that hides a definition.

// Compatible reports whether two types might be equal, were all abstract types known.
func (env *Env) Compatible(a, b *Type) bool { return env.operation().compatible(a, b) }

func (op *operation) compatible(a, b *Type) bool {
	x := op.expand(a, true)
	y := op.expand(b, true)
	if x == y || x.IsVar() || y.IsVar() {
		return true
	}
	metBefore := op.assume(x, y)
	if metBefore {
		return true
	}
	op.descend()
	defer op.ascend()
	p, xNamed := x.desc.(*Constr)
	q, yNamed := y.desc.(*Constr)
	switch {
	case op.onlySecondVaries(x, y) || op.onlySecondVaries(y, x):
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

// onlySecondVaries reports whether x is one fixed type and y is not: no definition
// of t makes < m : 'a. t > equal to < m : 'a. 'a list >.
func (op *operation) onlySecondVaries(x, y *Type) bool {
	name, ok := x.desc.(*Constr)
	return ok && len(name.Args) == 0 && op.dependsOnUnivar(y)
}

// dependsOnUnivar reports whether t certainly varies with a variable bound around it.
func (op *operation) dependsOnUnivar(t *Type) (depends bool) {
	if op.binders == nil {
		return false
	}
	free := op.freeUnivars(t)
	op.ctx.Walk(func(t *Type) bool {
		depends = depends || binds(free, t)
		d, named := t.desc.(*Constr)
		return !named || allInjective(op.declaration(d.Path))
	}, t)
	return depends
}

func (op *operation) allCompatible(as, bs []*Type) bool {
	return slices.EqualFunc(as, bs, op.compatible)
}

// mayBeAnything reports whether the type at p may hide a definition.
func (op *operation) mayBeAnything(p *Path) bool {
	d := op.env.FindType(p)
	return d == nil || d.Kind == AbstractType && !isGenerative(p, d)
}

func (op *operation) compatibleShapes(x, y *Type) bool {
	switch p := x.desc.(type) {
	case *Object:
		return is[*Object](y) && op.compatibleRows(op.ctx.splitFields(x, y))
	case *Record:
		return is[*Record](y) && op.compatibleRows(op.ctx.splitRecords(x, y))
	case *Variant:
		q, ok := y.desc.(*Variant)
		return ok && op.compatibleVariants(op.ctx.pairRows(p.Row(), q.Row()))
	case *Poly:
		q, ok := y.desc.(*Poly)
		return ok && op.compatiblePolys(p, q)
	case *Univar:
		return op.matchUnivars(x, y) == nil
	case *Package:
		q, ok := y.desc.(*Package)
		return ok && op.compatiblePackages(p, q)
	case *Arrow:
		q, ok := y.desc.(*Arrow)
		return ok && op.compatibleArrows(p, q)
	}
	xs, ys, ok := sameShape(x, y)
	return ok && op.allCompatible(xs, ys)
}

func (op *operation) compatiblePolys(p, q *Poly) bool {
	compareBodies := func(a, b *Type) *Mismatch {
		if op.compatible(a, b) {
			return nil
		}
		return &Mismatch{}
	}
	return op.underBinders(p, q, compareBodies) == nil
}

func (op *operation) compatibleArrows(p, q *Arrow) bool {
	// Labels that are not optional can be dropped when a unit is compiled.
	labelsMayAgree := p.Label == q.Label || !p.Label.Optional && !q.Label.Optional
	return labelsMayAgree && op.compatible(p.Param, q.Param) && op.compatible(p.Result, q.Result)
}

func (op *operation) compatibleRows(s split[Field], ends [2]*Type) bool {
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
	return !slices.ContainsFunc(p.both, func(pair [2]Tag) bool { return !op.compatibleTags(pair[0].State, pair[1].State) })
}

// compatibleTags compares two states of a tag. Unless one is present, both may be absent.
func (op *operation) compatibleTags(s, t *TagState) bool {
	present, other := s, t
	if s.Kind != TagPresent {
		present, other = t, s
	}
	switch {
	case present.Kind != TagPresent:
		return true
	case other.Kind == TagAbsent:
		return false
	case len(present.Args) == 0:
		return len(other.Args) == 0
	case other.Constant:
		return false
	}
	return !slices.ContainsFunc(other.Args, func(arg *Type) bool { return !op.compatible(present.Args[0], arg) })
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
			isInjective := d.Kind != AbstractType || d.VarianceOf(i).Has(Injective)
			if isInjective && !op.compatible(arg, q.Args[i]) {
				return false
			}
		}
		return true
	case isGenerative(p.Path, d) && isGenerative(q.Path, e):
		return false
	case op.mayBeAnything(p.Path) || op.mayBeAnything(q.Path):
		return true
	}
	storedAlike := d.Unboxed == e.Unboxed && d.Layout == e.Layout
	if d.Kind != e.Kind || d.Kind == AbstractType || !storedAlike {
		return false
	}
	return op.allCompatible(p.Args, q.Args) && op.compatibleFields(d.Fields, e.Fields) &&
		slices.EqualFunc(d.Constructors, e.Constructors, op.compatibleConstructors)
}

func (op *operation) compatibleConstructors(k, l *ConstructorDecl) bool {
	if k.Name != l.Name || !op.allCompatible(k.Args, l.Args) || !op.compatibleFields(k.Fields, l.Fields) {
		return false
	}
	if k.Result == nil || l.Result == nil {
		return k.Result == l.Result
	}
	return op.compatible(k.Result, l.Result)
}

func (op *operation) compatibleFields(fs, gs []*FieldDecl) bool {
	return slices.EqualFunc(fs, gs, func(f, g *FieldDecl) bool {
		return f.Name == g.Name && f.Mutable == g.Mutable && op.compatible(f.Type, g.Type)
	})
}
