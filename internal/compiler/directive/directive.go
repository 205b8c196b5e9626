// Package directive lists the directives that scripts and the toplevel take, such as #use, and
// checks how one is written. The driver and the toplevel carry them out.
package directive

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// An Argument is what a directive takes, as #help spells it. Those in quotes are strings.
type Argument string

const (
	nothing  Argument = ""
	file     Argument = `"FILE"`
	folder   Argument = `"DIR"`
	packages Argument = `"NAME"`
	warnings Argument = `"SPEC"`
	text     Argument = `"TEXT"`
	number   Argument = "N"
	longName Argument = "NAME"
	truth    Argument = "BOOL"
)

// A Kind says who carries a directive out.
type Kind uint8

// The kinds of directive.
const (
	// Reading directives choose the phrases that come next.
	Reading Kind = iota
	// Setting directives change how later phrases are compiled.
	Setting
	// Answering directives change how the toplevel prints values.
	Answering
	// Printing directives make the toplevel print something itself.
	Printing
	// Needless directives are those of OCaml and findlib that have nothing to do here.
	Needless
	// Lacking directives need what omlvm does not have. Their Help says what.
	Lacking
)

// A Directive is a row of the table that gives checking, help and completion.
type Directive struct {
	Name  string
	Takes Argument
	Kind  Kind
	Help  string // empty if #help leaves it out
}

func table() []Directive {
	return []Directive{
		{"help", nothing, Printing, "list the directives"},
		{"quit", nothing, Reading, "leave the toplevel"},
		{"use", file, Reading, "run the phrases of a file, up to the first that fails"},
		{"mod_use", file, Reading, "define a module from a file"},
		{"load", file, Setting, "compile and run the source of a .cmo or .cma file"},
		{"load_rec", file, Setting, ""},
		{"require", packages, Setting, "make an installed library available"},
		{"directory", folder, Setting, "also look for files and modules in a folder"},
		{"remove_directory", folder, Setting, "undo #directory"},
		{"cd", folder, Reading, "change the current folder"},
		{"pwd", nothing, Printing, "print the current folder"},
		{"show", longName, Printing, "print every declaration of a name"},
		{"show_val", longName, Printing, "print the type of a value"},
		{"show_type", longName, Printing, "print a type's definition"},
		{"show_constructor", longName, Printing, "print the definition that a constructor belongs to"},
		{"show_exception", longName, Printing, "print an exception's definition"},
		{"show_module", longName, Printing, "print a module's signature"},
		{"show_module_type", longName, Printing, "print a module type"},
		{"show_class", longName, Printing, "print the type of a class"},
		{"show_class_type", longName, Printing, "print a class type"},
		{"print_depth", number, Answering, "print values to this depth (100 at first)"},
		{"print_length", number, Answering, "print this many parts of a value (300 at first)"},
		{"install_printer", longName, Answering, "print the values of a type with a function"},
		{"remove_printer", longName, Answering, "undo #install_printer"},
		{"trace", longName, Printing, "print the arguments and the result of each call of a function"},
		{"untrace", longName, Printing, "undo #trace"},
		{"untrace_all", nothing, Printing, "undo every #trace"},
		{"warnings", warnings, Setting, "turn warnings on or off, as -w does"},
		{"warn_error", warnings, Setting, "make warnings errors"},
		{"rectypes", nothing, Setting, "allow any recursive type"},
		{"labels", truth, Setting, "with false, ignore labels in types"},
		{"principal", truth, Needless, ""},
		{"thread", nothing, Needless, ""},
		{"predicates", text, Needless, ""},
		{"ppx", text, Lacking, "a preprocessor"},
		{"camlp4o", nothing, Lacking, "a preprocessor"},
		{"camlp4r", nothing, Lacking, "a preprocessor"},
		{"use_output", text, Lacking, "a command to be run while compiling"},
	}
}

// Listed returns the directives that #help lists.
func Listed() []Directive {
	return slices.DeleteFunc(table(), func(d Directive) bool { return d.Help == "" || d.Kind == Lacking })
}

// Names returns the names of the listed directives.
func Names() []string {
	var names []string
	for _, d := range Listed() {
		names = append(names, d.Name)
	}
	return names
}

// Usage shows how a directive is written.
func (d Directive) Usage() string {
	return strings.TrimSpace("#"+d.Name+" "+string(d.Takes)) + ";;"
}

// Check returns the kind of a directive, if it can be carried out as it is written.
func Check(given *syntax.Directive) (Kind, error) {
	all, name := table(), given.Name
	i := slices.IndexFunc(all, func(d Directive) bool { return d.Name == name.Text })
	switch {
	case i < 0:
		return 0, source.Errorf(name.Span, "Unknown directive #%s. #help;; lists them.", name.Text).Suggest(name.Text, Names())
	case all[i].Kind == Lacking:
		return 0, source.Errorf(name.Span, "#%s needs %s, and omlvm runs none.", name.Text, all[i].Help)
	case !all[i].Takes.fits(given):
		return 0, source.Errorf(name.Span, "This directive is written %s", all[i].Usage())
	}
	return all[i].Kind, nil
}

func (a Argument) fits(d *syntax.Directive) bool {
	switch {
	case d.Path != nil && (d.Path.Name == "true" || d.Path.Name == "false"):
		return a == truth
	case d.Path != nil:
		return a == longName
	case d.Constant == nil:
		return a == nothing
	case d.Constant.Kind == syntax.StringConstant:
		return strings.HasPrefix(string(a), `"`)
	}
	return a == number
}

// OccursIn reports whether a directive is what keeps a file from being a module.
// Most files need not be parsed to tell.
func OccursIn(f *source.File) bool {
	all := table()
	startsWithName := func(text string) bool {
		text = strings.TrimLeft(text, " ")
		return slices.ContainsFunc(all, func(d Directive) bool { return strings.HasPrefix(text, d.Name) })
	}
	if !slices.ContainsFunc(strings.Split(f.Text, "#")[1:], startsWithName) {
		return false
	}
	_, err := syntax.ParseImplementation(f)
	d, isRefused := err.(*source.Diagnostic)
	return isRefused && d.Span.Text() == "#" && startsWithName(f.Text[d.Span.End:])
}

// ChangeFolder returns the code that does what a #cd asks.
func ChangeFolder(cd *syntax.Directive) syntax.StructureItem {
	at := syntax.Node{Span: cd.Name.Span}
	var chdir *syntax.LongName
	for _, part := range []string{"Stdlib", "Sys", "chdir"} {
		chdir = &syntax.LongName{Qualifier: chdir, Name: part, Span: at.Span}
	}
	return &syntax.ItemEval{Node: at, Expr: &syntax.ExprApply{
		Node: at,
		Func: &syntax.ExprIdent{Node: at, Name: chdir},
		Args: []syntax.Argument{{Value: &syntax.ExprConstant{Node: at, Value: *cd.Constant}}},
	}}
}
