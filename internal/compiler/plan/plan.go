// Package plan says which units a program may be made of, and how each is compiled. It is all
// that the driver learns from those who find units in a dune project or in an installed library.
//
// A plan is a graph of groups: libraries, and the modules of an executable. It only offers units.
// The driver compiles and links those that the main unit names, directly or not.
//
// Invariants:
//   - Requirements form no cycle.
//   - A library is one *Group, however many groups require it.
//   - Units have their names as OCaml has them, in one name space. So a wrapped library Shop has
//     the unit Shop__Cart, and a unit of aliases that each of its units opens.
package plan

import "slices"

// A Target is a program: a group, and the name of the unit of it that runs last.
type Target struct {
	Group *Group
	Main  string
}

// A Group is a set of units that are compiled alike, and that see one another.
type Group struct {
	// Name is what a message calls the group, such as the name of a library.
	Name  string
	Units []*Unit
	// Requires are the libraries that its units see. They see what those require too.
	Requires []*Group `json:"-"`
	Flags    Flags
	// Silent is for other people's code, whose warnings the user cannot act on.
	Silent bool
	// LinkAll links every unit, named or not. In a target's group, it holds for what that requires too.
	LinkAll bool
}

// Flags are those of OCaml's flags that change how a unit is read.
type Flags struct {
	// Open are the modules that each unit opens before its first line, and before its own Open.
	Open []string
	// Warnings are arguments of -w, to be applied in order.
	Warnings []string

	RecTypes, NoLabels, NoAssert bool
}

// A Unit is a compilation unit. It has sources or aliases, and not both.
type Unit struct {
	// Name is the unit's name in code, such as Shop__Cart.
	Name string
	// Shown is what messages, backtraces and profiles call it, such as Shop.Cart. By default, Name.
	Shown string
	// Implementation and Interface are the paths of its sources. Either may be empty.
	Implementation, Interface string
	// FileName, unless empty, is what the program calls its Implementation, as in __FILE__.
	FileName string
	// Grammar says how to read an Implementation that is an .mly file.
	Grammar Grammar
	// Text, unless empty, is the implementation of a unit that has no file.
	Text string
	// Aliases are the contents of a unit that only gives other units their short names.
	Aliases []Alias
	// Open are the units that it opens before its first line.
	Open []string
	// NoLabels is that of Flags, for this unit alone.
	NoLabels bool
	// IsMain marks the main unit of an executable, which may keep weak type variables.
	IsMain bool
	// Refusal, unless nil, is why the unit cannot be compiled. It is an error only if the unit is needed.
	Refusal error `json:"-"`
}

// IsAliases reports whether u has no sources, and holds only its Aliases.
func (u *Unit) IsAliases() bool { return u.Implementation == "" && u.Interface == "" && u.Text == "" }

// An Alias is "module Name = Unit".
type Alias struct{ Name, Unit string }

// A Grammar holds what a build file says about an .mly file.
type Grammar struct {
	// Tool is the generator that the grammar was written for. If it is empty, the text tells.
	Tool Tool
	// Flags are the tool's arguments.
	Flags []string
	// Merged are the paths of further files of the same grammar.
	Merged []string
}

// A Tool is a generator of parsers.
type Tool string

// The tools whose grammars are read.
const (
	Ocamlyacc Tool = "ocamlyacc"
	Menhir    Tool = "menhir"
)

// Closure returns groups and all that they require, each once and after its requirements.
func Closure(groups ...*Group) []*Group {
	var all []*Group
	seen := map[*Group]bool{}
	var visit func(*Group)
	visit = func(g *Group) {
		if seen[g] {
			return
		}
		seen[g] = true
		for _, required := range g.Requires {
			visit(required)
		}
		all = append(all, g)
	}
	for _, g := range groups {
		visit(g)
	}
	return slices.Clip(all)
}
