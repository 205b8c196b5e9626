package subtyping

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// maxConstraints bounds the closure, which can be cubic in the program's size.
const maxConstraints = 5_000_000

type kind uint8

const (
	baseKind kind = iota
	functionKind
	pairKind
	objectKind
)

// A shape is a type constructor applied to variables. Below a variable it
// describes a value; above one, a use.
type shape struct {
	kind          kind
	base          types.Builtin
	first, second *variable // a function's parameter and result, or the halves of a pair
	methods       map[string]*variable
	span          source.Span // of the value or the use
}

func (s *shape) isBase() bool { return s.kind == baseKind }

func (s *shape) String() string {
	if s.isBase() {
		return "a value of type " + s.base.String()
	}
	return [...]string{functionKind: "a function", pairKind: "a pair", objectKind: "an object"}[s.kind]
}

// A variable is a type variable with its bounds. With no value it stands for
// the empty type, and with no use for the type of everything.
type variable struct {
	values []*shape
	uses   []*shape
	above  []*variable
	bases  uint64      // the base types among values, as bits
	shown  *types.Type // the type that the typed tree has for a name
}

// An arrival is the constraint value <: at.
type arrival struct {
	value *shape
	at    *variable
}

// An edge is the constraint from <: to.
type edge struct{ from, to *variable }

// solver closes constraints. Transitivity is needed only to bring a value to a
// use, so values flow along edges and the edges themselves are not composed.
type solver struct {
	budget   *source.Budget
	arrivals map[arrival]bool
	edges    map[edge]bool
	pending  []arrival
	work     int
}

// produce returns a new variable above a value.
func (s *solver) produce(value *shape) *variable {
	v := &variable{}
	s.supply(value, v)
	return v
}

// supply adds value <: v.
func (s *solver) supply(value *shape, v *variable) {
	s.pending = append(s.pending, arrival{value, v})
	s.close()
}

// demand adds v <: use.
func (s *solver) demand(v *variable, use *shape) {
	v.uses = append(v.uses, use)
	for _, value := range v.values {
		s.meet(value, use)
	}
	s.close()
}

// flow adds from <: to.
func (s *solver) flow(from, to *variable) {
	s.connect(from, to)
	s.close()
}

func (s *solver) connect(from, to *variable) {
	if from == to || !firstTime(&s.edges, edge{from, to}) {
		return
	}
	from.above = append(from.above, to)
	for _, value := range from.values {
		s.send(value, to)
	}
}

func (s *solver) send(value *shape, to *variable) {
	s.charge(value)
	s.pending = append(s.pending, arrival{value, to})
}

func (s *solver) charge(value *shape) {
	const constraintSteps = 10
	s.budget.SpendAt(value.span, constraintSteps)
	s.work++
	if s.work > maxConstraints {
		panic(source.Errorf(value.span, "Too many constraints follow from values like this one: the limit is %d.", maxConstraints))
	}
}

func (s *solver) close() {
	for len(s.pending) > 0 {
		next := s.pending[len(s.pending)-1]
		if s.pending = s.pending[:len(s.pending)-1]; !s.isNew(next) {
			continue
		}
		next.at.values = append(next.at.values, next.value)
		for _, above := range next.at.above {
			s.send(next.value, above)
		}
		for _, use := range next.at.uses {
			s.meet(next.value, use)
		}
	}
}

// isNew records an arrival. One value of a base type stands for them all.
func (s *solver) isNew(a arrival) bool {
	if !a.value.isBase() {
		return firstTime(&s.arrivals, a)
	}
	before := a.at.bases
	a.at.bases |= 1 << a.value.base
	return a.at.bases != before
}

func firstTime[K comparable](set *map[K]bool, key K) bool {
	if *set == nil {
		*set = map[K]bool{}
	}
	size := len(*set)
	(*set)[key] = true
	return len(*set) > size
}

// meet checks value <: use and adds what follows from it.
func (s *solver) meet(value, use *shape) {
	s.charge(value)
	if value.kind != use.kind || value.base != use.base {
		panic(source.Errorf(use.span, "This needs %v, but %v can reach it.", use, value).
			WithNote(value.span, "That value comes from here."))
	}
	switch use.kind {
	case functionKind:
		s.connect(use.first, value.first)
		s.connect(value.second, use.second)
	case pairKind:
		s.connect(value.first, use.first)
		s.connect(value.second, use.second)
	case objectKind:
		for label, result := range use.methods { // a send has just one
			if value.methods[label] == nil {
				panic(source.Errorf(use.span, "An object that has no method %s can reach this send.", label).
					WithNote(value.span, "That object comes from here.").
					Suggest(label, slices.Collect(maps.Keys(value.methods))))
			}
			s.connect(value.methods[label], result)
		}
	}
}
