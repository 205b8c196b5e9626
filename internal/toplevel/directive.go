package toplevel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/complete"
)

// An argument is what a directive takes, as #help spells it.
type argument string

const (
	nothing  argument = ""
	fileName argument = `"FILE"`
	number   argument = "N"
	longName argument = "NAME"
)

// A directive is a row of the table that gives parsing, help and completion.
type directive struct {
	name  string
	takes argument
	help  string
	run   func(*syntax.Directive) bool
}

func (s *Session) directives() []directive {
	always := func(f func()) func(*syntax.Directive) bool {
		return func(*syntax.Directive) bool { f(); return true }
	}
	setting := func(limit *int) func(*syntax.Directive) bool {
		return func(d *syntax.Directive) bool { *limit = int(min(max(d.Constant.Int, 0), maxPrintLimit)); return true }
	}
	showing := func(namespaces ...types.Namespace) func(*syntax.Directive) bool {
		return func(d *syntax.Directive) bool { return s.show(d.Path, namespaces) }
	}
	return []directive{
		{"help", nothing, "list the directives", always(s.help)},
		{"quit", nothing, "leave the toplevel", always(s.quit)},
		{"use", fileName, "run the phrases of a file, up to the first that fails", s.use},
		{"show", longName, "print every declaration of a name", showing(
			types.Values, types.Types, types.Constructors, types.Modules, types.ModuleTypes, types.Classes, types.ClassTypes)},
		{"show_val", longName, "print the type of a value", showing(types.Values)},
		{"show_type", longName, "print a type's definition", showing(types.Types)},
		{"show_constructor", longName, "print the definition that a constructor belongs to", showing(types.Constructors)},
		{"show_exception", longName, "print an exception's definition", showing(types.Constructors)},
		{"show_module", longName, "print a module's signature", showing(types.Modules)},
		{"show_module_type", longName, "print a module type", showing(types.ModuleTypes)},
		{"show_class", longName, "print the type of a class", showing(types.Classes)},
		{"show_class_type", longName, "print a class type", showing(types.ClassTypes)},
		{"print_depth", number, "print values to this depth (100 at first)", setting(&s.depth)},
		{"print_length", number, "print this many parts of a value (300 at first)", setting(&s.steps)},
	}
}

const (
	maxPrintLimit = 1_000_000
	maxUseDepth   = 100
)

func (s *Session) directiveNames() (names []string) {
	for _, d := range s.directives() {
		names = append(names, d.name)
	}
	return names
}

func argumentOf(d *syntax.Directive) argument {
	switch {
	case d.Path != nil:
		return longName
	case d.Constant == nil:
		return nothing
	case d.Constant.Kind == syntax.StringConstant:
		return fileName
	}
	return number
}

func (d directive) usage() string { return strings.TrimSpace("#"+d.name+" "+string(d.takes)) + ";;" }

func (s *Session) direct(given *syntax.Directive) bool {
	table, name := s.directives(), given.Name
	switch i := slices.IndexFunc(table, func(d directive) bool { return d.name == name.Text }); {
	case i < 0:
		s.report(source.Errorf(name.Span, "Unknown directive #%s. #help;; lists them.", name.Text).Suggest(name.Text, s.directiveNames()))
	case table[i].takes != argumentOf(given):
		s.report(source.Errorf(name.Span, "This directive is written %s", table[i].usage()))
	default:
		return table[i].run(given)
	}
	return false
}

func (s *Session) help() {
	for _, d := range s.directives() {
		s.print(fmt.Sprintf("%-26s %s\n", d.usage(), d.help))
	}
}

func (s *Session) use(d *syntax.Directive) bool {
	if s.using == maxUseDepth {
		s.report(source.Errorf(d.Name.Span, "Files use each other too deeply: the limit is %d.", maxUseDepth))
		return false
	}
	s.using++
	defer func() { s.using-- }()
	return s.useFile(d.Constant.Text)
}

// useFile runs a file's directives and items one by one, and reports whether they all
// succeeded. Nothing is run if the file has a syntax error.
func (s *Session) useFile(path string) bool {
	phrases, err := readPhrases(path, s.compiler.Edition())
	if err != nil {
		s.report(err)
		return false
	}
	return !slices.ContainsFunc(phrases, func(phrase *syntax.Phrase) bool { return !s.execute(phrase) || s.end != nil })
}

func readPhrases(path string, edition source.Edition) (phrases []*syntax.Phrase, err error) {
	file, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file = file.In(edition)
	for offset := 0; err == nil; {
		var phrase *syntax.Phrase
		phrase, offset, err = syntax.ParsePhrase(file, offset, false)
		if phrase == nil {
			break
		}
		if phrase.Directive != nil {
			phrases = append(phrases, phrase)
		}
		for i := range phrase.Items {
			phrases = append(phrases, &syntax.Phrase{Span: phrase.Span, Items: phrase.Items[i : i+1]})
		}
	}
	return phrases, err
}

// Complete returns the words that may replace before[start:], the end of a line being typed.
func (s *Session) Complete(before string) (start int, words []string) {
	if prefix, ok := strings.CutPrefix(strings.TrimSpace(before), "#"); ok && !strings.Contains(strings.TrimLeft(before, " "), " ") {
		return len(before) - len(prefix), complete.Matching(s.directiveNames(), prefix)
	}
	return complete.Names(s.compiler.Env(), before)
}
