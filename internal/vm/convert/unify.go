package convert

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

// accepts reports whether a value of type found may be used at type wanted, and
// binds the variables that this takes. Go has no coercion to write, so an object
// may have more methods than are wanted, and a polymorphic variant fewer tags.
func (c *Converter) accepts(wanted, found *Type) bool {
	wanted, found = wanted.resolved(), found.resolved()
	if wanted == found {
		return true
	}
	return c.attempt(func() bool {
		u := unifier{Converter: c, assumed: map[[2]*Type]bool{}, paired: new([][2]*Type)}
		if wanted.kind == code.ObjectType && found.kind == code.ObjectType {
			return u.objects(wanted, found, true)
		}
		if wanted.kind == code.TagsType && found.kind == code.TagsType && !found.row.isVariable() {
			return u.unify(wanted, found.opened())
		}
		return u.unify(wanted, found)
	})
}

func (c *Converter) bind(variable, t *Type) {
	variable.link = t
	c.trail = append(c.trail, func() { variable.link = nil })
}

// maxPairs bounds one unification. Two cycles of coprime lengths meet in every pair of nodes.
const maxPairs = 1 << 17

type unifier struct {
	*Converter
	assumed map[[2]*Type]bool // pairs taken to be equal, which ends the walk on a cycle
	// paired are the quantified variables of the method being compared, each with its
	// counterpart in the other type.
	paired *[][2]*Type
}

func (u unifier) unify(a, b *Type) bool {
	a, b = a.resolved(), b.resolved()
	switch {
	case a.kind == code.MethodVariable && b.kind == code.MethodVariable:
		return u.pair(a, b)
	case a == b || u.assumed[[2]*Type{a, b}]:
		return true
	case a.kind == code.TypeVariable:
		u.bind(a, b)
		return true
	case b.kind == code.TypeVariable:
		u.bind(b, a)
		return true
	case a.kind != b.kind || a.kind == rigidVariable || len(u.assumed) > maxPairs:
		return false
	case !u.afford(1 + len(a.labels) + len(b.labels)):
		return false
	}
	u.assumed[[2]*Type{a, b}] = true
	if a.kind == code.ObjectType {
		return u.objects(a, b, false)
	}
	if a.kind == code.TagsType {
		return u.rows(a, b)
	}
	sameDeclaration := a.record == b.record && a.variant == b.variant
	return a.name == b.name && sameDeclaration && slices.EqualFunc(a.args, b.args, u.unify)
}

// pair matches quantified variables one to one, so that 'a 'b. 'a -> 'b -> 'a is not
// taken for 'a 'b. 'a -> 'b -> 'b.
func (u unifier) pair(a, b *Type) bool {
	for _, known := range *u.paired {
		if known[0] == a || known[1] == b {
			return known == [2]*Type{a, b}
		}
	}
	*u.paired = append(*u.paired, [2]*Type{a, b})
	return true
}

// method unifies the types of a method, which quantifies its own variables.
func (u unifier) method(a, b *Type) bool {
	u.paired = new([][2]*Type)
	return u.unify(a, b)
}

// objects unifies two object types. If wider is set and a is closed, b may have
// methods that a lacks.
func (u unifier) objects(a, b *Type, wider bool) bool {
	onlyA, restA := a.methods()
	onlyB, restB := b.methods()
	var common [][2]*Type
	for _, name := range slices.Sorted(maps.Keys(onlyA)) {
		if other := onlyB[name]; other != nil {
			common = append(common, [2]*Type{onlyA[name], other})
			delete(onlyA, name)
			delete(onlyB, name)
		}
	}
	switch {
	case wider && restA == nil:
		if len(onlyA) > 0 {
			return false
		}
	case restA == restB:
		if len(onlyA)+len(onlyB) > 0 {
			return false
		}
	default:
		var rest *Type
		if restA != nil && restB != nil {
			rest = newVariable()
		}
		if !u.extend(restA, onlyB, rest) || !u.extend(restB, onlyA, rest) {
			return false
		}
	}
	return !slices.ContainsFunc(common, func(pair [2]*Type) bool { return !u.method(pair[0], pair[1]) })
}

// extend makes the end of an object type, nil if that is closed, stand for more
// methods and then rest.
func (u unifier) extend(end *Type, more map[string]*Type, rest *Type) bool {
	switch {
	case end == nil:
		return len(more) == 0
	case end.kind != code.TypeVariable:
		return len(more) == 0 && rest != nil && u.unify(rest, end)
	}
	row := &Type{kind: code.ObjectType, labels: slices.Sorted(maps.Keys(more))}
	for _, name := range row.labels {
		row.args = append(row.args, more[name])
	}
	if rest != nil {
		row.args = append(row.args, rest)
	}
	u.bind(end, row)
	return true
}

// methods returns the methods of an object type, and its end unless it is closed.
func (t *Type) methods() (methods map[string]*Type, end *Type) {
	methods = map[string]*Type{}
	for t.kind == code.ObjectType {
		for i, name := range t.labels {
			methods[name] = t.args[i]
		}
		if len(t.args) == len(t.labels) {
			return methods, nil
		}
		t = t.args[len(t.labels)].resolved()
	}
	return methods, t
}
