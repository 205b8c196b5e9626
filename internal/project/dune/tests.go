package dune

// This file says how a project's tests are run.

import (
	"path/filepath"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// A Test is one run of an executable. Its paths are as plans have them.
type Test struct {
	Executable *Executable
	Arguments  []string
	// Folder is where it runs. FolderFromTop leads there from Top, the absolute path of the project's top folder.
	Folder, FolderFromTop, Top string
	// Environment holds the variables to add, as NAME=VALUE.
	Environment []string
	// Input and Expected are the files of its standard input and of the output that it must give. Either may be empty.
	Input, Expected string
	// Supplies are the files that must be made for it.
	Supplies []Supply
	// Absent are the other files that it depends on, and that only a rule would make.
	Absent []string
	// Refusal, unless nil, is why it cannot be run.
	Refusal error
}

// Tests lists those in and below the opened folder: the test and tests stanzas, and the rules of
// the alias runtest that run one executable of the project. It also returns where the other
// kinds of test are declared.
func (p *Project) Tests() (tests []*Test, passedOver []error) {
	for _, s := range p.ownStanzas("test", "tests", "rule", "alias", "library", "mdx") {
		if !s.mayBeEnabled() {
			continue
		}
		switch s.Head() {
		case "test", "tests":
			for _, e := range s.executables() {
				tests = append(tests, s.declaredTest(e))
			}
		case "rule", "alias":
			if !s.runsWithTests() {
				continue
			}
			test := s.test(nil)
			if test.Refusal == nil {
				tests = append(tests, test)
			} else {
				passedOver = append(passedOver, test.Refusal)
			}
		case "library":
			if field, found := s.Field("inline_tests"); found {
				passedOver = append(passedOver, errorAt(field, "Inline tests need a preprocessor, and omlvm runs none."))
			}
		case "mdx":
			passedOver = append(passedOver, errorAt(s.Items[0], "omlvm does not run mdx tests."))
		}
	}
	for _, f := range p.start.descendants() {
		for _, path := range f.cramTests() {
			passedOver = append(passedOver, source.Errorf(source.Span{}, "%s: omlvm does not run cram tests.", path))
		}
	}
	return tests, passedOver
}

// cramTests returns the paths of the folder's cram tests, such as NAME.t and run.t.
func (f *folder) cramTests() []string {
	if f.vendored || !f.scope.hasCramTests() {
		return nil
	}
	var paths []string
	for _, name := range f.files {
		if filepath.Ext(name) == ".t" {
			paths = append(paths, f.shownFile(name))
		}
	}
	return paths
}

// runsWithTests reports whether a rule, or an alias in its old form, gives runtest an action.
func (s *stanza) runsWithTests() bool {
	_, hasAction := s.Field("action")
	aliases, _ := s.Field("aliases")
	names := append(aliases.Words(), word(s.Value, "alias"), word(s.Value, "name"))
	return hasAction && slices.Contains(names, "runtest")
}

func (s *stanza) declaredTest(e *Executable) *Test {
	test := s.test(e)
	expected := e.Name() + ".expected"
	if slices.Contains(s.folder.files, expected) {
		test.Expected = s.folder.shownFile(expected)
	}
	return test
}

// test reads the action of a stanza. Unless it is nil, declared is what %{test} means.
func (s *stanza) test(declared *Executable) *Test {
	test := &Test{Executable: declared, Top: s.folder.project.root.path, Folder: s.folder.shownPath()}
	test.Refusal = attempt(func() {
		e := s.folder.newExpander()
		if declared != nil {
			e.bound["test"] = []string{"./" + declared.Name() + ".exe"}
		}
		e.bindDependencies(s)
		test.Environment = s.folder.environmentVariables()
		if action, found := s.Field("action"); found {
			test.follow(e, argumentsOf(action, 1)[0])
		}
		test.FolderFromTop = s.folder.project.fromTop(test.Folder)
		test.findSupplies(e)
	})
	return test
}

// environmentVariables returns those that env stanzas set for the folder's actions.
func (f *folder) environmentVariables() []string {
	var variables []string
	for _, environment := range f.environments() {
		field, _ := environment.Field("env-vars")
		for _, pair := range field.Arguments() {
			variables = append(variables, pair.Head()+"="+argumentsOf(pair, 1)[0].Text)
		}
	}
	return variables
}

// follow notes what an action sets, down to the executable that it runs.
func (t *Test) follow(e expander, action sexp.Value) {
	switch action.Head() {
	case "run":
		argumentsOf(action, 1)
		words := e.allWords(action.Arguments())
		program := e.text(action.Items[1])
		executable := e.executableAt(program)
		if executable == nil {
			panic(errorAt(action, "This test runs %s, which is not an executable of the project.", program))
		}
		t.Executable, t.Arguments = executable, words[1:]
	case "setenv":
		arguments := argumentsOf(action, 3)
		t.Environment = append(t.Environment, e.text(arguments[0])+"="+e.text(arguments[1]))
		t.follow(e, arguments[2])
	case "chdir":
		arguments := argumentsOf(action, 2)
		t.Folder = e.shownFile(e.text(arguments[0]))
		t.follow(e, arguments[1])
	case "with-stdin-from":
		arguments := argumentsOf(action, 2)
		t.Input = e.shownFile(e.text(arguments[0]))
		t.follow(e, arguments[1])
	case "progn":
		// The report takes the place of messages.
		steps := slices.DeleteFunc(slices.Clone(action.Arguments()), func(step sexp.Value) bool { return step.Head() == "echo" })
		if len(steps) != 1 {
			panic(errorAt(action, "omlvm runs a test of one step, and this has %d.", len(steps)))
		}
		t.follow(e, steps[0])
	case "diff":
		t.followComparison(e, action)
	default:
		panic(errorAt(action, "This test has the action %s, which omlvm does not do.", action.Head()))
	}
}

// followComparison reads (diff EXPECTED OUTPUT), where another rule sends a run's output to OUTPUT.
func (t *Test) followComparison(e expander, comparison sexp.Value) {
	arguments := argumentsOf(comparison, 2)
	output := e.text(arguments[1])
	for _, s := range e.stanzasOf("rule") {
		producer := rule{e.newExpander(), s}
		action := producer.action()
		if t.Expected == "" && action.Head() == "with-stdout-to" && slices.Contains(producer.targets(), output) {
			t.Expected = e.shownFile(e.text(arguments[0]))
			producer.bindVariables()
			t.follow(producer.expander, argumentsOf(action, 2)[1])
			return
		}
	}
	panic(errorAt(comparison, "This test compares %s, which is not the output of an executable of the project.", output))
}
