package lacking_test

import (
	"errors"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/compiler/lacking"
)

// refusal returns the message and the hints of the error in a program, which may use Shape.
func refusal(t *testing.T, edition, text string) string {
	t.Helper()
	files := fstest.MapFS{"shape.ml": {Data: []byte("type t = Dot [@@deriving sexp, compare]")}}
	_, err := compiler.CompileString("test.ml", text, compiler.Options{OCaml: edition, FS: files})
	d, ok := errors.AsType[*compiler.Diagnostic](err)
	if !ok {
		t.Fatalf("%s: %v", text, err)
	}
	return d.Render(false)
}

func TestErrorsNameWhatIsLacking(t *testing.T) {
	for text, want := range map[string]string{
		`open Core`:                             "Unbound module Core: it belongs to the library core,",
		`let _ = Lwt_io.printl ""`:              "the library lwt,",
		`let f (x : Yojson.Safe.t) = x`:         "the library yojson,",
		`let _ = List.is_empty [] && Z.equal 1`: "the library zarith,",
		`let _ = Stdlib.Obj.truncate`:           "it comes with OCaml",
		`let%test _ = true`:                     "ppx_inline_test",
		`let _ = [%unheard_of]`:                 "omlvm runs no preprocessor",
		`let _ = Shape.sexp_of_t Shape.Dot`:     "[@@deriving sexp] would define it",
		"type u = A [@@deriving show { with_path = false }, eq]\nlet _ = equal_u A A": "[@@deriving eq] would define it",
		"#if OCAML_VERSION >= (4, 8, 0)\nlet x = 1\n#endif":                           "cppo",
		"let next = parser [< 'x >] -> x":                                             "Camlp4",
	} {
		if got := refusal(t, "", text); !strings.Contains(got, want) {
			t.Errorf("%s: want %q in\n%s", text, want, got)
		}
	}
}

func TestOtherErrorsAreLeftAlone(t *testing.T) {
	for _, text := range []string{
		`open Lwt_`, `let _ = Lits.map`, `let _ = Z`, `let _ = show_u 1`, `let _ = Shape.show Shape.Dot`,
		"type u = A [@@deriving show]\nlet _ = shown A", "let f (x : [< `A ]) = )",
	} {
		if got := refusal(t, "", text); strings.Contains(got, "omlvm") {
			t.Errorf("%s:\n%s", text, got)
		}
	}
}

func TestWhatIsSaidToBeLackingIs(t *testing.T) {
	for _, name := range lacking.FromOCaml() {
		text := "let _ = " + name
		if last := name[strings.LastIndexByte(name, '.')+1:]; last != strings.ToLower(last) {
			text = "open " + name
		}
		for _, edition := range []string{"4.13", "5.3"} {
			if got := refusal(t, edition, text); !strings.Contains(got, "it comes with OCaml") {
				t.Errorf("%s, in %s:\n%s", text, edition, got)
			}
		}
	}
}
