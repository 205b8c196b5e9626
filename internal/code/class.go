package code

// A Class describes one object body. It is the function on class descriptions of
// Vouillon's "Conception et réalisation d'une extension du langage ML avec des
// objets", section 4.2, written as data that the machine interprets.
//
// A shape is a Class with a shape for each of its parents, which are known only
// at run time. Equal shapes are one shape, and a shape has at most one table.
// Building that table applies the shape, and so each ancestor, to the description
// under construction. Each application is a binding: it fixes the slot of each of
// the Class's variables, the label of each of its methods, and the targets of its
// self and super sends. A function of the Class runs as an instance for one
// binding, in which all of these are constants.
//
// A shape is applied in a scope, which maps names to slots and labels. At the
// root the scope holds just the public methods, under their public labels.
//
//  1. A variable or method takes the slot or label that the scope has for its
//     name, or else a new one. Slots are given out in order, from FirstVariable.
//  2. Each parent in turn is applied in a scope of only the names that it shows,
//     so whatever its type hides gets slots and labels of its own. Its definitions
//     are taken over, but for those of the methods that it shows as virtual.
//  3. The Class's own definitions are added. One that precedes an inherit clause
//     in the source, and that the clause overrides, is not listed.
//
// Methods capture nothing: what they use of their environment is kept in
// anonymous variables.
type Class struct {
	Name      string // "" for an immediate object
	Symbol    string // the linker's symbol; "" when stripped
	Variables []ClassVariable
	Methods   []Method
	Parents   []Parent
	Supers    []Super
}

// A ClassVariable is an instance variable that a class declares or inherits.
type ClassVariable struct {
	Name    string
	Mutable bool
	// Anonymous marks a captured variable. It always gets a new slot, and its
	// name serves only the debugger.
	Anonymous bool
}

// InitializerName is the name of the private method that runs a class's
// initializers. It is an ordinary method to the machine.
const InitializerName = "<init>"

// A Method is a method that a class declares or inherits.
type Method struct {
	Name string
	// Label is the index of the method's name in Program.Labels if the method
	// is public in this class, and None otherwise.
	Label int32
	// Function defines the method here, unless it is None. It captures nothing,
	// and is a function of this class or of none.
	Function int32
}

// A Parent is an inherit clause. Its lists index the inheriting class's Variables
// and Methods, and say what the parent's type shows.
type Parent struct {
	Variables []int32
	Concrete  []int32
	Virtual   []int32
}

// A Super is the target of a super send: the definition that Parents[Parent]
// gives to Methods[Method].
type Super struct {
	Parent, Method int32
}
