package lacking

import (
	"regexp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// PreprocessorOf returns the preprocessor that is known to expand an extension node, or "".
func PreprocessorOf(extension string) string {
	family, _, _ := strings.Cut(extension, ".")
	switch family {
	case "lwt":
		return "lwt_ppx"
	case "bind", "map", "bind_open", "map_open":
		return "ppx_let"
	case "test", "test_unit", "test_module":
		return "ppx_inline_test"
	case "expect", "expect_test":
		return "ppx_expect"
	case "test_eq", "test_result":
		return "ppx_assert"
	case "sexp", "sexp_of", "of_sexp", "message", "compare", "equal", "hash", "here", "string":
		return "ppx_jane"
	case "show", "eq", "ord", "derive":
		return "ppx_deriving"
	case "sedlex":
		return "sedlex.ppx"
	case "js":
		return "js_of_ocaml-ppx"
	case "expr", "pat", "stri", "str":
		return "ppxlib.metaquot"
	}
	return ""
}

// derivedNames returns patterns of the names that a deriver defines for a type.
func derivedNames(deriver string) []string {
	switch deriver {
	case "show":
		return []string{"show", "show_*", "pp", "pp_*"}
	case "eq", "equal":
		return []string{"equal", "equal_*"}
	case "ord", "compare":
		return []string{"compare_*", "compare"}
	case "hash":
		return []string{"hash", "hash_*"}
	case "sexp", "sexp_of", "of_sexp":
		return []string{"sexp_of_*", "*_of_sexp"}
	case "yojson", "to_yojson", "of_yojson", "yojson_of":
		return []string{"to_yojson", "of_yojson", "*_to_yojson", "*_of_yojson", "yojson_of_*"}
	case "enum":
		return []string{"to_enum", "of_enum", "*_to_enum", "*_of_enum", "min_*", "max_*"}
	case "enumerate":
		return []string{"all", "all_of_*"}
	case "make":
		return []string{"make", "make_*"}
	case "fields":
		return []string{"Fields", "Fields_of_*"}
	}
	return nil
}

// deriverOf returns a deriver that the sources ask for and that would define a name, or "".
func deriverOf(name string, sources []*source.File) string {
	last := name[strings.LastIndexByte(name, '.')+1:]
	attribute := regexp.MustCompile(`\[@@deriving\s([^\]]*)\]`)
	word := regexp.MustCompile(`\w+`)
	for _, file := range sources {
		for _, match := range attribute.FindAllStringSubmatch(file.Text, -1) {
			for _, deriver := range word.FindAllString(match[1], -1) {
				if slices.ContainsFunc(derivedNames(deriver), func(pattern string) bool { return matches(pattern, last) }) {
					return deriver
				}
			}
		}
	}
	return ""
}

// foreignSyntax names the preprocessor whose syntax is on the line of a syntax error, or returns "".
func foreignSyntax(span source.Span) string {
	if span.File == nil {
		return ""
	}
	text := span.File.Text
	start := strings.LastIndexByte(text[:span.Start], '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	switch {
	case regexp.MustCompile(`^\s*#\s*(if|ifdef|ifndef|define|include|else|elif|endif)\b`).MatchString(line):
		return "this line is for the preprocessor cppo, and omlvm runs none"
	case regexp.MustCompile(`\[<\s*('|>\])`).MatchString(line):
		return "this is the stream syntax of the preprocessor Camlp4, and omlvm runs none"
	}
	return ""
}
