package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// grammarFolder has main.ml, and a folder of the other modules for each language.
const grammarFolder = "bench/grammars"

// addGrammars times generated lexers and parsers beside those of ocamllex and of Menhir's default
// back end, under ocamlopt.
func (r *report) addGrammars(w *workshop) error {
	if !installed("menhir") || !installed(ocamlopt) {
		return nil
	}
	for _, language := range []string{"language", "json"} {
		if err := r.addGrammar(w, language); err != nil {
			return fmt.Errorf("%s: %w", language, err)
		}
	}
	return nil
}

func (r *report) addGrammar(outer *workshop, language string) error {
	w := &workshop{folder: filepath.Join(outer.folder, language), omlvm: outer.omlvm}
	if err := w.buildGrammar(language); err != nil {
		return err
	}
	for _, job := range []string{"lex", "parse", "lex and parse"} {
		ours := []string{w.omlvm, "run", "main.omlb", job}
		theirs := []string{filepath.Join(w.folder, "main.exe"), job}
		want, err := w.execute(theirs)
		if err == nil {
			_, err = w.check(ours, want.output)
		}
		if err == nil {
			err = r.compare(w, r.runs, fmt.Sprintf("%s `%s`", job, language), ours, peer{name: "ocamllex, Menhir, `ocamlopt`", command: theirs})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// buildGrammar makes main.omlb, and then main.exe, whose generated files omlvm would have preferred.
func (w *workshop) buildGrammar(language string) error {
	main, err := os.ReadFile(filepath.Join(grammarFolder, "main.ml"))
	if err == nil {
		err = os.CopyFS(w.folder, os.DirFS(filepath.Join(grammarFolder, language)))
	}
	if err == nil {
		err = w.write("main.ml", string(main))
	}
	for _, command := range [][]string{
		{w.omlvm, "build", "main.ml"},
		{"ocamlc", "-c", "syntax.ml"},
		{"menhir", "--infer", "parser.mly"},
		{"ocamllex", "lexer.mll"},
		{ocamlopt, "-o", "main.exe", "syntax.ml", "parser.mli", "parser.ml", "lexer.ml", "sample.ml", "main.ml"},
	} {
		if err == nil {
			_, err = w.execute(command)
		}
	}
	return err
}
