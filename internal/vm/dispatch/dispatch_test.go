package dispatch

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A world defines classes one at a time, as a running program would.
type world struct {
	Tables
	program code.Program
}

func newWorld(labels int, budget int64) *world {
	w := new(world)
	for i := range labels {
		w.program.Labels = append(w.program.Labels, fmt.Sprint("m", i))
	}
	w.Open(&w.program, budget, noEngine{})
	return w
}

// function adds a method of the class that will be defined next.
func (w *world) function(name string) int32 {
	w.program.Functions = append(w.program.Functions, &code.Function{Name: name, Arity: 1, Class: int32(len(w.program.Classes))})
	return int32(len(w.program.Functions) - 1)
}

func (w *world) define(class *code.Class, parents ...int64) int64 {
	w.program.Classes = append(w.program.Classes, class)
	shape, _ := w.Shape(int32(len(w.program.Classes)-1), parents)
	return int64(shape)
}

func (w *world) found(c *Class, label int32) string {
	return w.Instance(int64(w.Lookup(c.Word(), label))).Function.Name
}

// A model is a class as a map from labels to the names of their definitions.
type model struct {
	shape   int64
	methods map[int32]string
}

func (w *world) randomClass(random *rand.Rand, earlier []model) model {
	class, index := &code.Class{Name: fmt.Sprint("c", len(earlier))}, map[int32]int32{}
	mention := func(label int32) int32 {
		if _, known := index[label]; !known {
			index[label] = int32(len(class.Methods))
			class.Methods = append(class.Methods, code.Method{Name: w.program.Labels[label], Label: label, Function: code.None})
		}
		return index[label]
	}
	result := model{methods: map[int32]string{}}
	var parents []int64
	for range min(random.IntN(3), len(earlier)) {
		parent := earlier[random.IntN(len(earlier))]
		var clause code.Parent
		for _, label := range slices.Sorted(maps.Keys(parent.methods)) {
			clause.Concrete = append(clause.Concrete, mention(label))
		}
		maps.Copy(result.methods, parent.methods)
		class.Parents, parents = append(class.Parents, clause), append(parents, parent.shape)
	}
	for range random.IntN(6) {
		label := random.Int32N(int32(len(w.program.Labels)))
		i := mention(label)
		result.methods[label] = class.Name + "#" + w.program.Labels[label]
		class.Methods[i].Function = w.function(result.methods[label])
	}
	result.shape = w.define(class, parents...)
	return result
}

func TestLookupFindsTheLastDefinition(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		w := newWorld(1+random.IntN(400), 1<<30)
		var models []model
		for range 80 {
			models = append(models, w.randomClass(random, models))
		}
		for _, i := range random.Perm(len(models)) {
			w.Table(models[i].shape)
		}
		for _, m := range models {
			c := w.Table(m.shape)
			if w.Class(c.Word()) != c {
				t.Fatalf("seed %d: the word of %s names another class", seed, c.Name)
			}
			for label := range int32(len(w.program.Labels)) {
				want, has := m.methods[label]
				if _, found := c.Find(label); found != has || has && w.found(c, label) != want {
					t.Fatalf("seed %d: %s#m%d is %q, want %q", seed, c.Name, label, w.found(c, label), want)
				}
			}
		}
		// A forged class word may find any method, but must stay in the tables.
		for range 1000 {
			if n := w.Lookup(heap.Value(random.Uint64()), random.Int32()); int(n) >= len(w.Instances()) {
				t.Fatalf("seed %d: found instance %d", seed, n)
			}
		}
	}
}

func TestHiddenMembersAreNotOverridden(t *testing.T) {
	w := newWorld(1, 1<<20)
	members := func(name string) *code.Class {
		return &code.Class{
			Name: name, Variables: []code.ClassVariable{{Name: "shown"}, {Name: "hidden"}},
			Methods: []code.Method{
				{Name: "m0", Label: 0, Function: w.function(name + "#m0")},
				{Name: "secret", Label: code.None, Function: w.function(name + "#secret")},
			},
		}
	}
	base := w.define(members("base"))
	heir := members("heir")
	heir.Parents, heir.Supers = []code.Parent{{Variables: []int32{0}, Concrete: []int32{0}}}, []code.Super{{}}
	c := w.Table(w.define(heir, base))
	parent := c.Root.Parents[0]
	got := []string{parent.Methods[0].Function.Name, parent.Methods[1].Function.Name, c.Root.Supers[0].Function.Name}
	if want := []string{"heir#m0", "base#secret", "base#m0"}; !slices.Equal(got, want) {
		t.Errorf("the parent's self sends and the super send reach %v, want %v", got, want)
	}
	if !slices.Equal(c.Root.Slots, []int32{2, 3}) || !slices.Equal(parent.Slots, []int32{2, 4}) {
		t.Errorf("the slots are %v and %v", c.Root.Slots, parent.Slots)
	}
}

func TestUpdateMakesOneClassPerLabel(t *testing.T) {
	w := newWorld(2, 1<<20)
	c := w.Table(w.define(&code.Class{Methods: []code.Method{{Name: "m0", Function: w.function("old")}}}))
	added, field := w.Update(c, 1)
	if again, sameField := w.Update(added, 1); again != added || sameField != field {
		t.Error("a second update made another class")
	}
	if w.found(added, 0) != "old" || w.found(added, 1) != "<updated method>" || added.Size != c.Size+1 {
		t.Errorf("the updated class has %s and %s", w.found(added, 0), w.found(added, 1))
	}
}

func TestDoublingInheritanceMeetsTheBudget(t *testing.T) {
	w := newWorld(0, 1<<20)
	shape := w.define(&code.Class{})
	for range 60 {
		shape = w.define(&code.Class{Parents: make([]code.Parent, 2)}, shape, shape)
	}
	defer func() {
		if err, _ := recover().(error); !errors.Is(err, ErrTooLarge) {
			t.Errorf("got %v", err)
		}
	}()
	w.Table(shape)
}

func TestRecordShapesIgnoreTheOrderOfExtension(t *testing.T) {
	w := newWorld(0, 1<<20)
	empty := w.Record(heap.Int(0))
	ab, ba := w.Widen(w.Widen(empty, "a"), "b"), w.Widen(w.Widen(empty, "b"), "a")
	if field, present := ab.Field("b"); ab != ba || field != 2 || !present || w.Record(ab.Word()) != ab {
		t.Errorf("the shapes are %v and %v", ab, ba)
	}
}

// Engines add a variable's offset to a masked object, so it must stay within the heap's slack.
func TestInheritanceMeetsItsFixedLimits(t *testing.T) {
	build := func(depth, variables int) (err error) {
		defer func() { err, _ = recover().(error) }()
		w := newWorld(1, 1<<30)
		shape := w.define(&code.Class{Variables: make([]code.ClassVariable, variables)})
		for range depth {
			shape = w.define(&code.Class{Parents: []code.Parent{{}}}, shape)
		}
		w.Table(w.define(&code.Class{Variables: []code.ClassVariable{{Name: "last"}}, Parents: []code.Parent{{}}}, shape))
		return nil
	}
	const mostVariables = code.MaxFields - code.FirstVariable
	for size, want := range map[[2]int]error{
		{0, mostVariables - 1}: nil, {0, mostVariables}: ErrTooLarge,
		{maxAncestry - 1, 0}: nil, {maxAncestry, 0}: ErrTooLarge,
	} {
		if err := build(size[0], size[1]); !errors.Is(err, want) {
			t.Errorf("%d classes over %d variables: %v", size[0], size[1], err)
		}
	}
}

type noEngine struct{}

func (noEngine) Reserve(int) {}
