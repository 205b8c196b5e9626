package typing_test

import (
	"fmt"
	"strings"
	"testing"
)

// repeated joins what line gives for each of 0 to n-1.
func repeated(n int, separator string, line func(i int) string) string {
	lines := make([]string, n)
	for i := range lines {
		lines[i] = line(i)
	}
	return strings.Join(lines, separator)
}

func lastReply(t *testing.T, phrase string) string {
	lines := (&session{name: "size.ml", env: libraryEnv(t)}).reply(phrase + ";;")
	return lines[len(lines)-1]
}

func TestModuleTypesThatDoubleAreRefused(t *testing.T) {
	family := func(name string) string {
		return "module type " + name + "0 = sig type t end " + repeated(40, " ", func(i int) string {
			return fmt.Sprintf("module type %s%d = sig module A : %[1]s%[3]d module B : %[1]s%[3]d end", name, i+1, i)
		})
	}
	for _, use := range []string{
		"module F (X : S40) = X",
		"module rec R : S40 = R",
		"let f (x : (module S40)) : (module T40) = x",
	} {
		if got := lastReply(t, family("S")+" "+family("T")+" "+use); !strings.Contains(got, "too large") {
			t.Errorf("%s: got %.200s", use, got)
		}
	}
}

// Each fact about the last type has to travel back through the whole group.
func TestFactsCrossALargeGroup(t *testing.T) {
	const n = 3000
	chain := func(format, last string) string {
		return repeated(n, " ", func(i int) string { return fmt.Sprintf(format, i, i+1) }) + fmt.Sprintf(last, n)
	}
	for phrase, want := range map[string]string{
		"type +'a first = 'a t0 " + chain("and 'a t%d = 'a t%d list", " and 'a t%d = 'a -> int"):                   "but it is contravariant",
		"module M : sig type t0 [@@immediate] end = struct type u " + chain("and t%d = t%d", " and t%d = int end"): "> module M",
	} {
		if got := lastReply(t, phrase); !strings.Contains(got, want) {
			t.Errorf("%.40s: got %.200s, want %s", phrase, got, want)
		}
	}
}
