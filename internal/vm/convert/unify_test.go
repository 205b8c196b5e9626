package convert

import (
	"reflect"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
)

func TestAHandleIsAcceptedOnlyAtItsType(t *testing.T) {
	for _, row := range []struct {
		wanted, found string
		accepted      bool
	}{
		{"int list", "'a list", true},
		{"'a * 'a", "int * int", true},
		{"'a * 'a", "int * string", false},
		{"int * string", "'a * 'a", false},
		{"int * int", "int * int * int", false},
		{"int list", "int array", false},
		{"colour", "shape", false},
		{"int box", "string box", false},
		{"int box", "int Twin.box", false},
		{"l:int -> int", "int -> int", false},
		{"< m : 'a > as 'a", "< m : < m : 'b > > as 'b", true},
		{"< m : 'a > as 'a", "< m : < m : int > >", false},
		{"[ `A | `B of int ]", "[ `B of int | `A ]", true},
		{"[ `A | `B of int ]", "[ `A | `B of string ]", false},
		{"[ `A | `B of unit ]", "[ `A | `B ]", false},
		{"[ `A | `B ]", "[> `A ]", true},
		{"[ `A | `B ]", "[> `C ]", false},
		{"[ `A ]", "[ `A | `B ]", false},
		{"[ `A | `B ]", "[ `A ]", true}, // as if it were coerced
		{"[ `A | `B ] array", "[ `A ] array", false},
		{"[< `A | `B ]", "[ `A ]", true},
		{"[< `A | `B > `B ] array", "[ `A ] array", false},
		{"[< `A | `B ]", "[> `C ]", false},
		{"[> `A ]", "[> `B ]", true},
		{"[> `azdwbie ]", "[> `c7diagq ]", false}, // they have one hash
		{"([> `A ] as 'a) * 'a", "[> `B of int ] * [> `B of string ]", false},
		{"[ `A ]", "[< `A | `B > `B ]", false},
		{"([< `A | `B ] as 'a) * 'a", "[ `A ] * [ `B ]", false},
		{"[ `Nil | `Cons of 'a ] as 'a", "[> `Cons of [> `Nil ] ]", true},
		{"[ `Nil | `Cons of 'a ] as 'a", "[> `Cons of [> `Other ] ]", false},
		// Only the outermost object may have methods to spare.
		{"< m : int >", "< m : int; n : int >", true},
		{"< m : int > array", "< m : int; n : int > array", false},
		{"< m : int; n : int > array", "< m : int > array", false},
		{"< m : int; n : int >", "< m : int >", false},
		{"< m : int >", "< m : string >", false},
		{"< m : int; .. >", "< m : int; n : int >", true},
		{"< m : int; .. >", "< n : int >", false},
		{"< m : int; .. >", "< n : int; .. >", true},
		{"(< m : int; .. > as 'a) * 'a", "< m : int; n : int > * < m : int >", false},
		{"(< m : int; .. > as 'a) * 'a", "< n : int; .. > * < n : string; .. >", false},
		{"< m : 'a. 'a -> 'a >", "< m : 'b. 'b -> 'b >", true},
		{"< m : 'a. 'a -> 'a >", "< m : int -> int >", false},
		{"< m : 'a 'b. 'a -> 'b -> 'a >", "< m : 'a 'b. 'a -> 'b -> 'b >", false},
		{"< m : 'a 'b. 'a -> 'b -> 'a >", "< m : 'a. 'a -> 'a -> 'a >", false},
		{"< m : 'a. 'a -> 'a -> 'a >", "< m : 'a 'b. 'a -> 'b -> 'a >", false},
		{"< m : 'a. 'a -> 'o > as 'o", "< m : 'a. 'a -> < m : 'b. 'b -> 'p > > as 'p", true},
	} {
		c, types := converterOf(t, row.wanted, row.found)
		if c.accepts(types[0].Instance(), types[1].Instance()) != row.accepted {
			t.Errorf("%s at the type %s: want %v", row.found, row.wanted, row.accepted)
		}
	}
}

func TestRigidVariablesMatchOnlyThemselves(t *testing.T) {
	c, types := converterOf(t, "'a", "int", "< m : int; .. >", "< m : int; n : int; .. >")
	rigid := types[0].RigidInstance()
	if !c.accepts(rigid, rigid) || !c.accepts(types[0].Instance(), rigid) {
		t.Error("a rigid variable is refused for itself, or for any type")
	}
	if c.accepts(rigid, types[0].RigidInstance()) || c.accepts(rigid, types[1]) || c.accepts(types[1], rigid) {
		t.Error("a rigid variable is taken for another type")
	}
	if !c.accepts(types[2].Instance(), types[2].RigidInstance()) || c.accepts(types[3].Instance(), types[2].RigidInstance()) {
		t.Error("an object with a rigid end must have just the methods that are known")
	}
}

func TestARigidRowGainsAndLosesNoTag(t *testing.T) {
	c, types := converterOf(t, "[> `A ]", "[> `B ]", "[ `A ]", "[< `A | `B ]")
	open, bounded := types[0].RigidInstance(), types[3].RigidInstance()
	if !c.accepts(open, types[0].Instance()) || !c.accepts(types[3].Instance(), bounded) {
		t.Error("a rigid row is refused for a row that is as general")
	}
	for _, other := range []*Type{types[1].Instance(), types[0].RigidInstance()} {
		if c.accepts(open, other) || c.accepts(other, open) || c.accepts(bounded, other) {
			t.Errorf("a rigid row is taken for %v", other)
		}
	}
	if c.accepts(types[2], open) || c.accepts(types[2], bounded) || c.accepts(bounded, types[2]) {
		t.Error("a rigid row is taken for one of its instances")
	}
}

func TestTwoVariantsOfOneNameDiffer(t *testing.T) {
	c, types := converterOf(t, "colour", "shape")
	types[1].name = types[0].name // as when an include is shadowed
	if c.accepts(types[0], types[1]) {
		t.Error("a shape is accepted for a colour")
	}
}

func TestUnificationOfLongCyclesGivesUp(t *testing.T) {
	cycle := func(length int) *Type {
		nodes := make([]Type, length)
		for i := range nodes {
			nodes[i] = Type{kind: code.ListType, args: []*Type{&nodes[(i+1)%length]}}
		}
		return &nodes[0]
	}
	if c := New(nil); !c.accepts(cycle(100), cycle(101)) || c.accepts(cycle(1000), cycle(1001)) {
		t.Error("the bound is not between ten thousand and a million pairs")
	}
}

func TestAFailedMatchLearnsNothing(t *testing.T) {
	c, types := converterOf(t, "'a * int", "string * string", "bool * int")
	wanted := types[0].Instance()
	type texts struct{ A, B string }
	if c.accepts(wanted, types[1]) {
		t.Error("a string is accepted for an integer")
	}
	for range 2 { // the second would find a codec that the first had left
		if _, err := c.Codec(reflect.TypeFor[texts](), wanted); err == nil {
			t.Error("a Go string matches an integer")
		}
	}
	if !c.accepts(wanted, types[2]) || wanted.String() != "bool * int" {
		t.Errorf("the type has become %v", wanted)
	}
}
