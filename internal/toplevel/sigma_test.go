package toplevel

import (
	"slices"
	"strings"
	"testing"
)

func TestSigmaPhrases(t *testing.T) {
	for _, test := range []struct{ input, want string }{
		{"1; 2;; (* a ;\n (* b *) ; *) 3\n;", "1 | 2 | 3"},
		{"a ≜ 1;\nb ≜ a + 1;\na ≜ 5;\nb;\na", "2 | 5"},
		{"let o = [l = 1 / 0];\no;\no.l;\no.m;\n2;", "[l] | Division_by_zero | no label m | 2"},
		{"a ≜ y;\na;", "Unbound name y | Unbound name a"},
		{"1 + ; 2;", "a term is expected | 2"},
		{"1;\n#quit;\n2;", "1"},
		{"#show x; #use \"a;b.sigma\"; 4;", "#show is only for ML | Cannot find the file a;b.sigma | 4"},
		{"1; (* open", "1 | never closed"},
		// A phrase is typed if it, or a definition that it uses, has a binder with a type.
		{"type T = [a : Int];\nt ≜ [a = ς(s : T) 1];\nu ≜ t;\nu.a;\nu.b;", "1 | The type [a : Int] has no label b"},
		{"f ≜ λ(n : Int) n;\ng ≜ λx. x;\nf(1);\ng(true);\ng(f);", "1 | true | x needs a type"},
		{"bad ≜ 1 + true;\n(λ(n : Int) n)(bad);\n(λx. x)(bad);", "must have type Int | operand of + is not an integer"},
		{"type T = Int Int;\nλ(n : T) n;", `";" is expected | Unbound type T`},
		// A hot method must see an update that only a later phrase makes.
		{"o ≜ [a = 1, b = ς(s) s.a" + strings.Repeat(" + s.a", 63) + "];\nd0 ≜ [n = ς(s) o.b];\n" + doubled(13) + "(o.a ⇐ ς(s) 2).b;", "524288 | 128"},
		{"o ≜ [a = 1, b = ς(s) s.a" + strings.Repeat(" + s.a", 63) + "].a ⇐ ς(s) 2;\nd0 ≜ [n = ς(s) o.b];\n" + doubled(13), "1048576"},
	} {
		eachEngineIn(t, Sigma, func(t *testing.T, s *Session, out *strings.Builder) {
			status, err := s.Loop(linesOf(test.input))
			// Of a diagnostic, only the message is compared.
			isPlace := func(line string) bool {
				return strings.HasPrefix(line, "Line ") || strings.Contains(line, " | ") || strings.HasPrefix(line, " ") || strings.HasPrefix(line, "Hint")
			}
			got := slices.DeleteFunc(strings.Split(strings.TrimSpace(out.String()), "\n"), isPlace)
			if status != 0 || err != nil || !slices.EqualFunc(got, strings.Split(test.want, " | "), strings.Contains) {
				t.Errorf("%s\ngot %d, %v\n%s\nwant %s", test.input, status, err, out, test.want)
			}
		})
	}
}

// doubled returns phrases that invoke d0.n two to the power count times, with no update.
func doubled(count int) string {
	return strings.Repeat("d0 ≜ [n = ς(s) d0.n + d0.n];\n", count) + "d0.n;\n"
}

func TestSigmaEditing(t *testing.T) {
	eachEngineIn(t, Sigma, func(t *testing.T, s *Session, _ *strings.Builder) {
		for text, want := range map[string]bool{"": true, "1;": true, "1; (* a *)": true, "1; 2": false, "(* ; *)": true, "1 (* ; *)": false, "1; (* ;": false} {
			if s.IsWhole(text) != want {
				t.Errorf("IsWhole(%q) is not %v", text, want)
			}
		}
		s.consume("o₁ ≜ []; o₂ ≜ []; p ≜ [];", true)
		if start, words := s.Complete("1 + o"); start != 4 || !slices.Equal(words, []string{"o₁", "o₂"}) {
			t.Errorf("got %d, %v", start, words)
		}
	})
}
