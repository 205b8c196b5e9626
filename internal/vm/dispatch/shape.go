package dispatch

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

// maxAncestry bounds the depth of inheritance.
const maxAncestry = 10_000

// A shape is a class body with its parents, as package code describes.
type shape struct {
	number  int32
	class   *code.Class
	parents []link
	depth   int
	table   *Class // nil until built
}

// A link is an inherit clause with its names resolved, so that applying a shape
// compares no strings. Each list is indexed as the parent's own variables or
// methods are, and holds an index in the heir's, or None for what is hidden.
type link struct {
	parent             *shape
	variables, methods []int32
	concrete           []bool // by method: whether its definition is taken over
}

type shapeKey struct {
	class   *code.Class
	parents string
}

// Shape returns the number of the shape of a class with the given parent shapes.
// It fails if one of those is not a shape's number.
func (t *Tables) Shape(class int32, parents []int64) (int32, bool) {
	latest := t.latestShape(class)
	if *latest == nil || !(*latest).is(t.Program.Classes[class], parents) {
		s := t.findShape(class, parents)
		if s == nil {
			return 0, false
		}
		*latest = s
	}
	return (*latest).number, true
}

// latestShape returns where the shape that a class last had is kept. Most classes only have one.
func (t *Tables) latestShape(class int32) **shape {
	if more := len(t.Program.Classes) - len(t.latestShapes); more > 0 {
		t.latestShapes = append(t.latestShapes, make([]*shape, more)...)
	}
	return &t.latestShapes[class]
}

func (s *shape) is(class *code.Class, parents []int64) bool {
	isParent := func(l link, number int64) bool { return int64(l.parent.number) == number }
	return s.class == class && slices.EqualFunc(s.parents, parents, isParent)
}

// findShape is Shape without the shortcut. It returns nil where that fails.
func (t *Tables) findShape(class int32, parents []int64) *shape {
	var numbers []byte
	for _, parent := range parents {
		if uint64(parent) >= uint64(len(t.shapes)) {
			return nil
		}
		numbers = binary.AppendUvarint(numbers, uint64(parent))
	}
	key := shapeKey{t.Program.Classes[class], string(numbers)}
	if s := t.shapeKeys[key]; s != nil {
		return s
	}
	t.spend(instanceBytes)
	s := &shape{number: int32(len(t.shapes)), class: key.class}
	for i, number := range parents {
		parent := t.shapes[number]
		t.spend(instanceBytes + 5*(len(parent.class.Variables)+len(parent.class.Methods)))
		s.parents = append(s.parents, resolve(s.class, &s.class.Parents[i], parent))
		s.depth = max(s.depth, parent.depth+1)
	}
	if s.depth > maxAncestry {
		panic(fmt.Errorf("%w: inheritance is more than %d deep", ErrTooLarge, maxAncestry))
	}
	if t.shapeKeys == nil {
		t.shapeKeys = map[shapeKey]*shape{}
	}
	t.shapes, t.shapeKeys[key] = append(t.shapes, s), s
	return s
}

func resolve(heir *code.Class, clause *code.Parent, parent *shape) link {
	l := link{parent: parent}
	variables := make(map[string]int32, len(clause.Variables))
	for _, i := range clause.Variables {
		variables[heir.Variables[i].Name] = i
	}
	for _, v := range parent.class.Variables {
		i, shown := variables[v.Name]
		if !shown || v.Anonymous {
			i = code.None
		}
		l.variables = append(l.variables, i)
	}

	type shownMethod struct {
		index    int32
		concrete bool
	}
	methods := make(map[string]shownMethod, len(clause.Concrete)+len(clause.Virtual))
	for _, i := range clause.Virtual {
		methods[heir.Methods[i].Name] = shownMethod{i, false}
	}
	for _, i := range clause.Concrete {
		methods[heir.Methods[i].Name] = shownMethod{i, true}
	}
	for _, m := range parent.class.Methods {
		method, shown := methods[m.Name]
		if !shown {
			method.index = code.None
		}
		l.methods, l.concrete = append(l.methods, method.index), append(l.concrete, method.concrete)
	}
	return l
}
