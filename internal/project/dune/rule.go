package dune

// This file reads the rules that make sources. Those that copy a file, write a fixed text or run
// ocamllex, ocamlyacc or menhir are understood. The targets of any other are refused.

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// A rule is a rule stanza, with its variables.
type rule struct {
	expander
	stanza *stanza
}

func (f *folder) addRuleTargets(s *stanza) {
	r := rule{f.newExpander(), s}
	for _, target := range r.targets() {
		// dune allows a file in the target's place only if the rule promoted it or falls back on it.
		if !isSourceName(target) || slices.Contains(f.files, target) || !s.mayBeEnabled() {
			continue
		}
		f.addOrRefuse(target, func() *sourceFile {
			s.isEnabled() // reports a fault in the condition
			r.bindVariables()
			return r.product(r.action(), target)
		})
	}
}

// action returns that of (rule (action ACTION) ...) or of (rule ACTION).
func (r rule) action() sexp.Value {
	holder, isLongForm := r.stanza.Field("action")
	if !isLongForm {
		holder = r.stanza.Value
	}
	if len(holder.Arguments()) == 0 {
		return holder
	}
	return holder.Arguments()[0]
}

// targets returns those that the rule lists, or else those that its action writes.
func (r rule) targets() []string {
	for _, name := range []string{"target", "targets"} {
		if field, found := r.stanza.Field(name); found {
			return field.Words()
		}
	}
	return writtenBy(r.action())
}

func writtenBy(action sexp.Value) []string {
	var targets []string
	words := action.Words()
	switch action.Head() {
	case "with-stdout-to", "with-stderr-to", "with-outputs-to", "write-file":
		targets = append(targets, words[:min(1, len(words))]...)
	case "copy", "copy#":
		targets = append(targets, words[min(1, len(words)):]...)
	}
	for _, inner := range action.Arguments() {
		targets = append(targets, writtenBy(inner)...)
	}
	return targets
}

func (r rule) bindVariables() {
	r.bound["targets"] = r.targets()
	r.bound["target"] = r.targets()
	r.bindDependencies(r.stanza)
}

// bindDependencies binds %{deps}, and a variable for each (:name FILES) in a stanza's deps.
func (e expander) bindDependencies(s *stanza) {
	field, _ := s.Field("deps")
	e.bound["deps"] = nil
	for _, dependency := range field.Arguments() {
		name, isNamed := strings.CutPrefix(dependency.Head(), ":")
		var files []string
		if isNamed {
			for _, inner := range dependency.Arguments() {
				files = append(files, e.dependencyFiles(inner)...)
			}
			e.bound[name] = files
		} else {
			files = e.dependencyFiles(dependency)
		}
		e.bound["deps"] = append(e.bound["deps"], files...)
	}
}

func (e expander) dependencyFiles(dependency sexp.Value) []string {
	switch {
	case dependency.Kind != sexp.List:
		return e.words(dependency)
	case dependency.Head() == "file":
		return e.allWords(dependency.Arguments())
	case dependency.Head() != "glob_files":
		return nil
	}
	return e.filesMatching(argumentsOf(dependency, 1)[0])
}

// filesMatching returns the files on the disk that a glob matches, with the folder that it gives them.
func (e expander) filesMatching(pattern sexp.Value) []string {
	glob := e.text(pattern)
	prefix := glob[:strings.LastIndexByte(glob, '/')+1]
	names, _ := listFolder(e.resolve(prefix))
	var files []string
	for _, name := range matchingGlob(pattern, glob[len(prefix):], names) {
		files = append(files, prefix+name)
	}
	return files
}

// product returns what stands for the target that an action makes.
func (r rule) product(action sexp.Value, target string) *sourceFile {
	switch action.Head() {
	case "copy", "copy#":
		original := argumentsOf(action, 2)[0]
		return r.sourceNamed(original, r.text(original))
	case "write-file":
		return r.write(target, r.text(argumentsOf(action, 2)[1]))
	case "with-stdout-to", "with-outputs-to":
		var output strings.Builder
		r.print(argumentsOf(action, 2)[1], target, &output)
		return r.write(target, output.String())
	case "chdir":
		// Rules move to the top folder only so that a tool's messages have whole paths.
		inner := argumentsOf(action, 2)[1]
		if inner.Head() == "run" {
			return r.generated(inner, target)
		}
	case "progn":
		for _, step := range action.Arguments() {
			written := writtenBy(step)
			if len(written) == 1 && written[0] == target {
				return r.product(step, target)
			}
		}
	case "run":
		return r.generated(action, target)
	}
	panic(r.refusal(action, target))
}

func (r rule) refusal(action sexp.Value, target string) *source.Diagnostic {
	what := "has the action " + action.Head()
	if action.Head() == "run" && len(action.Words()) > 0 {
		what = "runs " + action.Words()[0]
	}
	return errorAt(action, "%s is made by a rule that %s, which omlvm does not do.", target, what)
}

func (r rule) write(target, text string) *sourceFile {
	path := r.shownFile(target)
	r.project.written[path] = text
	return &sourceFile{path: path}
}

// print adds to output what an action prints.
func (r rule) print(action sexp.Value, target string, output *strings.Builder) {
	switch action.Head() {
	case "echo":
		output.WriteString(strings.Join(r.allWords(action.Arguments()), " "))
	case "cat":
		for _, name := range r.allWords(action.Arguments()) {
			output.WriteString(r.contents(action, name))
		}
	case "progn":
		for _, step := range action.Arguments() {
			r.print(step, target, output)
		}
	default:
		panic(r.refusal(action, target))
	}
}

// generated returns the lexer or the grammar that a run action gives to its generator.
func (r rule) generated(run sexp.Value, target string) *sourceFile {
	tool := r.text(argumentsOf(run, 1)[0])
	if !slices.Contains([]string{"ocamllex", "ocamlyacc", "menhir"}, tool) {
		panic(r.refusal(run, target))
	}
	var grammars, flags []string
	for _, argument := range r.allWords(run.Items[2:]) {
		switch {
		case filepath.Ext(argument) == ".mll":
			return r.sourceNamed(run, argument)
		case filepath.Ext(argument) == ".mly":
			grammars = append(grammars, strings.TrimSuffix(argument, ".mly"))
		case strings.HasPrefix(argument, "--compile-errors"):
			panic(errorAt(run, "%s is made by menhir %s, which omlvm does not do.", target, argument))
		default:
			flags = append(flags, argument)
		}
	}
	switch {
	case len(grammars) == 0:
		panic(r.refusal(run, target))
	case filepath.Ext(target) == ".mli":
		return &sourceFile{} // a grammar gives its own interface
	}
	return r.grammarOf(run, grammars, plan.Grammar{Tool: plan.Tool(tool), Flags: flags})
}
