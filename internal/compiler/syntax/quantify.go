package syntax

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// quantify copies a type with 'a in place of each type name a among names, to
// expand "type a. t".
func quantify(names []Name, t Type) Type {
	q := quantifier{}
	for _, name := range names {
		q[name.Text] = true
	}
	return q.copy(t)
}

type quantifier map[string]bool

func (q quantifier) refuseVariable(name string, span source.Span) {
	if q[name] {
		panic(source.Errorf(span, "The variable '%s cannot be used here, as it stands for the local type %s.", name, name))
	}
}

func (q quantifier) copyAll(list []Type) []Type {
	copies := slices.Clone(list)
	for i, t := range list {
		copies[i] = q.copy(t)
	}
	return copies
}

// changed returns a copy of a node, after change has altered it.
func changed[T any](node *T, change func(*T)) *T {
	copied := *node
	change(&copied)
	return &copied
}

// allChanged is changed on each node of a list.
func allChanged[T any](nodes []*T, change func(*T)) []*T {
	copies := make([]*T, len(nodes))
	for i, node := range nodes {
		copies[i] = changed(node, change)
	}
	return copies
}

func (q quantifier) copy(t Type) Type {
	switch t := t.(type) {
	case *TypeVar:
		q.refuseVariable(t.Name, t.Span)
	case *TypeConstr:
		if t.Name.IsSimple() && len(t.Args) == 0 && q[t.Name.Name] {
			return &TypeVar{Node: t.Node, Name: t.Name.Name}
		}
		return changed(t, func(t *TypeConstr) { t.Args = q.copyAll(t.Args) })
	case *TypeArrow:
		return changed(t, func(t *TypeArrow) { t.Param, t.Result = q.copy(t.Param), q.copy(t.Result) })
	case *TypeTuple:
		return changed(t, func(t *TypeTuple) { t.Elems = q.copyAll(t.Elems) })
	case *TypeClass:
		return changed(t, func(t *TypeClass) { t.Args = q.copyAll(t.Args) })
	case *TypeAlias:
		q.refuseVariable(t.Name.Text, t.Name.Span)
		return changed(t, func(t *TypeAlias) { t.Type = q.copy(t.Type) })
	case *TypeOpen:
		return changed(t, func(t *TypeOpen) { t.Type = q.copy(t.Type) })
	case *TypePoly:
		for _, name := range t.Vars {
			q.refuseVariable(name.Text, name.Span)
		}
		return changed(t, func(t *TypePoly) { t.Body = q.copy(t.Body) })
	case *TypeObject:
		fields := allChanged(t.Fields, func(f *ObjectField) { f.Type = q.copy(f.Type) })
		return &TypeObject{Node: t.Node, Fields: fields, Open: t.Open}
	case *TypeVariant:
		fields := allChanged(t.Fields, func(f *VariantField) { f.Inherit, f.Args = q.copy(f.Inherit), q.copyAll(f.Args) })
		return &TypeVariant{Node: t.Node, Bound: t.Bound, Fields: fields, Present: t.Present}
	case *TypeRowRecord:
		fields := allChanged(t.Fields, func(f *RowField) { f.Present = q.copy(f.Present) })
		return &TypeRowRecord{Node: t.Node, IsSum: t.IsSum, Fields: fields, Rest: t.Rest}
	case *TypePackage:
		constraints := slices.Clone(t.Constraints)
		for i, c := range constraints {
			constraints[i].Type = q.copy(c.Type)
		}
		return &TypePackage{Node: t.Node, Name: t.Name, Constraints: constraints}
	}
	return t
}
