package types

import "github.com/omlvm/omlvm/internal/compiler/stored"

// This file stores the nodes of types, for store.go. A node that was merged into another is
// stored as that other.

// maxStoredDepth keeps the recursion far below Go's stack limit.
const maxStoredDepth = 20_000

func (t *transfer) nodes(list []*Type) []*Type { return stored.List(t.Codec, list, t.node) }

// node transfers a type, which may be nil.
func (t *transfer) node(n *Type) *Type {
	if n != nil {
		n = n.Repr()
		if n.IsVar() && !n.IsGeneric() {
			t.incomplete = true
		}
	}
	if t.depth > maxStoredDepth {
		t.incomplete = true
		return nil
	}
	return stored.Shared(t.Codec, n, func(n Type) Type {
		t.depth++
		defer func() { t.depth-- }()
		return Type{t.desc(n.desc), nil, nil, stored.Number(t.Codec, n.level), stored.Number(t.Codec, n.scope), 0}
	})
}

func formOfDesc(d Desc) form {
	switch d.(type) {
	case nil:
		return noForm
	case *Var:
		return varForm
	case *Univar:
		return univarForm
	case *Arrow:
		return arrowForm
	case *Tuple:
		return tupleForm
	case *Constr:
		return constrForm
	case *Poly:
		return polyForm
	case *Package:
		return packageForm
	case *Object:
		return objectForm
	case *Fields:
		return fieldsForm
	case *Nil:
		return nilForm
	case *Variant:
		return variantForm
	case *Record:
		return recordForm
	case *Presence:
		return presenceForm
	}
	panic("BUG: a kind of type cannot be stored")
}

func (t *transfer) desc(d Desc) Desc {
	c := t.Codec
	switch stored.Number(c, formOfDesc(d)) {
	case varForm:
		return stored.Case(c, d, func(v Var) Var { return Var{t.Text(v.Name), t.Flag(v.OfModule)} })
	case univarForm:
		return stored.Case(c, d, func(v Univar) Univar { return Univar{t.Text(v.Name)} })
	case arrowForm:
		return stored.Case(c, d, func(a Arrow) Arrow {
			return Arrow{t.label(a.Label), t.node(a.Param), t.node(a.Result), t.guess(a.Guess)}
		})
	case tupleForm:
		return stored.Case(c, d, func(u Tuple) Tuple { return Tuple{t.nodes(u.Elems)} })
	case constrForm:
		return stored.Case(c, d, func(k Constr) Constr { return Constr{t.path(k.Path), t.nodes(k.Args)} })
	case polyForm:
		return stored.Case(c, d, func(p Poly) Poly { return Poly{t.nodes(p.Vars), t.node(p.Body)} })
	case packageForm:
		return stored.Case(c, d, func(p Package) Package { return Package{t.path(p.Path), t.texts(p.Names), t.nodes(p.Types)} })
	case objectForm:
		return stored.Case(c, d, func(o Object) Object { return Object{t.node(o.Row), t.rowName(o.Name)} })
	case fieldsForm:
		return stored.Case(c, d, func(f Fields) Fields { return Fields{stored.List(c, f.Fields, t.field), t.node(f.Rest)} })
	case nilForm:
		return stored.Case(c, d, func(n Nil) Nil { return Nil(struct{}(n)) })
	case variantForm:
		return stored.Case(c, d, func(v Variant) Variant {
			return Variant{stored.List(c, v.Tags, t.tag), t.node(v.Rest), t.Flag(v.Closed), t.Flag(v.Fixed), t.rowName(v.Name)}
		})
	case recordForm:
		return stored.Case(c, d, func(r Record) Record { return Record{t.node(r.Row), t.Flag(r.IsSum)} })
	case presenceForm:
		return stored.Case(c, d, func(p Presence) Presence { return Presence{t.node(p.Type)} })
	default:
		return nil
	}
}

func (t *transfer) label(l Label) Label { return Label{t.Text(l.Name), t.Flag(l.Optional)} }

func (t *transfer) guess(g *Guess) *Guess {
	return stored.Shared(t.Codec, g.repr(), func(g Guess) Guess { return Guess{t.Flag(g.confirmed), nil} })
}

func (t *transfer) rowName(name *RowName) *RowName {
	return stored.Optional(t.Codec, name, func(n RowName) RowName { return RowName{t.path(n.Path), t.nodes(n.Args)} })
}

func (t *transfer) field(f Field) Field {
	privacy := func(p Privacy) Privacy { return Privacy{stored.Number(t.Codec, p.state), nil} }
	return Field{t.Text(f.Name), t.node(f.Type), stored.Shared(t.Codec, f.Privacy.repr(), privacy)}
}

func (t *transfer) tag(tag Tag) Tag { return Tag{t.Text(tag.Name), t.tagState(tag.State)} }

func (t *transfer) tagState(s *TagState) *TagState {
	return stored.Shared(t.Codec, s, func(s TagState) TagState {
		return TagState{
			stored.Number(t.Codec, s.Kind), t.Flag(s.Constant), t.nodes(s.Args), t.Flag(s.Matched),
			t.tagState(s.link), t.presence(s.presence),
		}
	})
}

func (t *transfer) presence(p *sharedPresence) *sharedPresence {
	return stored.Shared(t.Codec, p, func(p sharedPresence) sharedPresence {
		return sharedPresence{stored.Number(t.Codec, p.kind), t.Flag(p.neverPresent), t.presence(p.link)}
	})
}
