package toplevel

import (
	"fmt"
	"os"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/directive"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/complete"
)

const maxPrintLimit = 1_000_000

// direct carries out a directive, and reports whether a file that holds it goes on.
func (s *Session) direct(d *syntax.Directive) bool {
	kind, err := directive.Check(d)
	if err != nil {
		s.report(err)
		return false
	}
	switch kind {
	case directive.Setting:
		return s.set(d)
	case directive.Reading:
		return s.read(d)
	case directive.Printing, directive.Answering:
		s.printGuarded(func() { s.inspect(d) })
	}
	return true
}

func (s *Session) set(d *syntax.Directive) bool {
	s.compiler.LookAgain()
	if err := s.compiler.Set(d); err != nil {
		s.report(err)
		return false
	}
	// An empty phrase starts the units that were loaded.
	return s.define(d.Name.Span.File, nil)
}

func (s *Session) read(d *syntax.Directive) bool {
	s.compiler.LookAgain()
	switch d.Name.Text {
	case "quit":
		s.quit()
		return false
	case "cd":
		defer s.compiler.LookAgain()
		return s.evaluate(d.Name.Span.File, directive.ChangeFolder(d)) != nil
	}
	return s.executeAll(func(run func(*syntax.Phrase) bool) error { return s.compiler.Use(d, run) })
}

// executeAll executes the phrases that each gives, up to the first that fails, and reports whether none did.
func (s *Session) executeAll(each func(run func(*syntax.Phrase) bool) error) bool {
	succeeds := true
	err := each(func(phrase *syntax.Phrase) bool {
		succeeds = s.execute(phrase) && s.end == nil
		return succeeds
	})
	if err != nil {
		s.report(err)
	}
	return succeeds && err == nil
}

// inspect carries out the directives that concern what the toplevel prints.
func (s *Session) inspect(d *syntax.Directive) {
	limit := func() int { return int(min(max(d.Constant.Int, 0), maxPrintLimit)) }
	switch d.Name.Text {
	case "help":
		for _, listed := range s.language.directives() {
			s.print(fmt.Sprintf("%-26s %s\n", strings.TrimSuffix(listed.Usage(), ";;")+s.Terminator(), listed.Help))
		}
	case "pwd":
		s.printFolder()
	case "print_depth":
		s.depth = limit()
	case "print_length":
		s.steps = limit()
	case "install_printer":
		s.installPrinter(d.Path)
	case "remove_printer":
		s.removePrinter(d.Path)
	case "trace":
		s.trace(d.Path)
	case "untrace":
		s.untrace(d.Path)
	case "untrace_all":
		for len(s.traced) > 0 {
			s.stopTracing(0)
		}
	default:
		s.show(d.Path, shownBy(d.Name.Text))
	}
}

func (s *Session) printFolder() {
	folder, err := os.Getwd()
	if err != nil {
		s.report(err)
		return
	}
	s.print(source.Printable(folder) + "\n")
}

// shownBy returns the namespaces in which one of the #show directives looks.
func shownBy(name string) []types.Namespace {
	switch name {
	case "show_val":
		return []types.Namespace{types.Values}
	case "show_type":
		return []types.Namespace{types.Types}
	case "show_constructor", "show_exception":
		return []types.Namespace{types.Constructors}
	case "show_module":
		return []types.Namespace{types.Modules}
	case "show_module_type":
		return []types.Namespace{types.ModuleTypes}
	case "show_class":
		return []types.Namespace{types.Classes}
	case "show_class_type":
		return []types.Namespace{types.ClassTypes}
	}
	return []types.Namespace{
		types.Values, types.Types, types.Constructors, types.Modules, types.ModuleTypes, types.Classes, types.ClassTypes,
	}
}

// Complete returns the words that may replace before[start:], the end of a line being typed.
func (s *Session) Complete(before string) (start int, words []string) {
	if prefix, ok := strings.CutPrefix(strings.TrimSpace(before), "#"); ok && !strings.Contains(strings.TrimLeft(before, " "), " ") {
		return len(before) - len(prefix), complete.Matching(directive.Names(), prefix)
	}
	return s.language.complete(before)
}
