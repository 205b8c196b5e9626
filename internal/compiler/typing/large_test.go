package typing_test

import (
	"strconv"
	"strings"
	"testing"
)

// repeat joins n copies of a template, in which # stands for the copy's number.
func repeat(template, separator string, n int) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.ReplaceAll(template, "#", strconv.Itoa(i))
	}
	return strings.Join(parts, separator)
}

// TestLargePhrases checks that long programs stay within the budgets of inference and of match analysis.
func TestLargePhrases(t *testing.T) {
	const function = "> val v : int -> int"
	for name, test := range map[string]struct{ phrase, want string }{
		"list":         {"[" + repeat("#", ";", 200_000) + "]", "> val v : int list"},
		"statements":   {repeat(`Printf.printf "%d" #`, ";", 50_000), "> val v : unit"},
		"operators":    {"fun x -> " + repeat("x", "+", 20_000), function},
		"bindings":     {"fun x -> " + repeat("let x = x + # in", " ", 20_000) + " x", function},
		"cases":        {"function " + repeat("# -> #", "|", 20_000), "? this match is not exhaustive. It has no case for: 20000\n" + function},
		"diagonal":     {"fun x -> match x, x with " + repeat("#, # -> #", "|", 10_000) + " | _ -> 0 | 1, 2 -> 0", "? this case is never used.\n" + function},
		"list pattern": {"function [" + repeat("_", ";", 100_001) + "] -> 0", "! This has too many parts: the limit is 100000."},
		"alternatives": {"fun x -> match " + repeat("x", ",", 60) + " with " + repeat("(0|1)", ",", 60) + " -> 1 | _ -> 0 | _ -> 2", "? this case is never used.\n" + function},
	} {
		s := session{name: name + ".ml", env: libraryEnv(t)}
		if got := strings.Join(s.reply("let v = "+test.phrase+";;"), "\n"); got != test.want {
			t.Errorf("%s: got\n%.300s\nwant\n%s", name, got, test.want)
		}
	}
}

func TestIntricateMatchIsNotTrusted(t *testing.T) {
	s := session{name: "intricate.ml", env: libraryEnv(t)}
	reply := s.reply("let _ = function " + repeat("(true|false)", ",", 40) + " -> 0;;")
	if len(reply) != 1 || !strings.Contains(reply[0], "too intricate") {
		t.Errorf("got %q", reply)
	}
}
