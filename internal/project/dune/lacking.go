package dune

// This file refuses the modules that need a preprocessor or C. The refusal goes in the unit, so
// that it is an error only for a program that uses the module.

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/project/sexp"
)

func (s *stanza) refuseWhatIsLacking(modules []*module) {
	s.refusePreprocessed(modules)
	s.refuseForeign(modules)
}

func (s *stanza) refusePreprocessed(modules []*module) {
	field, found := s.Field("preprocess")
	if !found {
		return
	}
	spec := argumentsOf(field, 1)[0]
	if spec.Head() != "per_module" {
		s.refuseUnder(spec, modules)
		return
	}
	// Each clause is (SPEC MODULE...).
	for _, clause := range spec.Arguments() {
		var named []*module
		for _, m := range modules {
			if slices.ContainsFunc(clause.Words(), func(name string) bool { return capitalise(name) == m.name }) {
				named = append(named, m)
			}
		}
		if len(named) > 0 {
			s.refuseUnder(clause.Items[0], named)
		}
	}
}

// refuseUnder refuses those of some modules that a preprocessor would change.
func (s *stanza) refuseUnder(spec sexp.Value, modules []*module) {
	if spec.Text == "no_preprocessing" || spec.Text == "future_syntax" {
		return
	}
	names := preprocessorNames(spec)
	isUnknown := func(name string) bool { return !changesOnlyMarkedCode(name) }
	mayChangeAnything := spec.Head() == "action" || slices.ContainsFunc(names, isUnknown)
	what := strings.Join(names, ", ")
	// A mark is [@@deriving ...], [%name ...], {%name|...|} or let%name and its kin.
	mark := regexp.MustCompile(`\[@@\s*deriving|[\[{;]%|\b(let|match|if|try|fun|function|for|while|begin|assert|lazy|` +
		`module|open|include|type|exception|val|external|class|object|new|struct|sig)\s*%`)
	for _, m := range modules {
		if mayChangeAnything || s.folder.project.mentions(m.unit, mark) {
			refusal := errorAt(spec, "The module %s needs the preprocessor %s, and omlvm runs none.", m.name, what)
			m.unit.Refusal = cmp.Or(m.unit.Refusal, error(refusal))
		}
	}
}

// preprocessorNames returns the rewriters of (pps ...), or the command of (action ...).
func preprocessorNames(spec sexp.Value) []string {
	if spec.Head() == "action" {
		command := argumentsOf(spec, 1)[0]
		return argumentTexts(command)[:min(1, len(command.Arguments()))]
	}
	names := argumentTexts(spec)
	if end := slices.Index(names, "--"); end >= 0 {
		names = names[:end]
	}
	return slices.DeleteFunc(names, func(name string) bool { return strings.HasPrefix(name, "-") })
}

func argumentTexts(list sexp.Value) []string {
	var texts []string
	for _, argument := range list.Arguments() {
		texts = append(texts, argument.Span.Text())
	}
	return texts
}

// changesOnlyMarkedCode reports whether a rewriter is known to leave a file with no mark as it is.
func changesOnlyMarkedCode(rewriter string) bool {
	family, _, _ := strings.Cut(rewriter, ".")
	return strings.HasPrefix(family, "ppx_deriving") || slices.Contains([]string{
		"ppx_inline_test", "ppx_expect", "ppx_assert", "ppx_let", "ppx_sexp_conv", "ppx_compare", "ppx_hash",
		"ppx_yojson_conv", "ppx_blob", "lwt_ppx", "bisect_ppx",
	}, family)
}

// refuseForeign refuses the modules that declare an external, if the stanza has code in C.
func (s *stanza) refuseForeign(modules []*module) {
	for _, name := range []string{"foreign_stubs", "foreign_archives", "c_names", "cxx_names", "extra_objects", "ctypes"} {
		field, found := s.Field(name)
		if !found {
			continue
		}
		files := field
		if names, isLongForm := field.Field("names"); isLongForm {
			files = names
		}
		what := cmp.Or(strings.Join(argumentTexts(files), " "), name)
		external := regexp.MustCompile(`\bexternal\b[^=]*=\s*"[^%]`)
		for _, m := range modules {
			if name == "ctypes" || s.folder.project.mentions(m.unit, external) {
				refusal := errorAt(field, "The module %s needs the C code of %s, and omlvm runs no C.", m.name, what)
				m.unit.Refusal = cmp.Or(m.unit.Refusal, error(refusal))
			}
		}
	}
}
