package native

import (
	"regexp"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

const rounds = "\nlet () = for n = 0 to 199 do print_int (work n); print_char ' ' done"

func TestTuplesAreNotMade(t *testing.T) {
	for name, source := range map[string]string{
		"as the argument of a recursive function": `
			let rec hot (n, k) = if k = 0 || k = n then 1 else hot (n - 1, k - 1) + hot (n - 1, k) + 0 * (n + k + n + k + n + k)
			let work n = hot (8, n land 3)`,
		"as the state of a loop": `
			let rec hot = function (0, sum) -> sum | (n, sum) -> hot (n - 1, sum + n)
			let work n = (Sys.opaque_identity hot) (n, 0)`,
		"by a local function": `
			let hot k = let rec go (i, x) = if i = 0 then int_of_float x else go (i - 1, x +. float k) in go (k, 0.5)
			let work = Sys.opaque_identity hot`,
		"as the result of a conditional": `
			let hot n = let (a, b) = if n land 1 = 0 then (n, 1) else if n land 2 = 0 then (3, 4) else (2, n) in a - b
			let work = Sys.opaque_identity hot`,
	} {
		code := likelyCode(t, source+rounds, "hot")
		if regexp.MustCompile(`\b(alloc|box|rebox)\b`).MatchString(code) || !strings.Contains(code, "branch") {
			t.Errorf("%s: want no allocation in:\n%s", name, code)
		}
	}
}

// Each program can tell a tuple from a copy of it.
func TestTuplesThatMatterAreKept(t *testing.T) {
	// With a call under a handler, a function is never inlined.
	const prelude = `
		external hide : 'a -> 'a = "%opaque"
		let set tuple n = Obj.set_field (Obj.repr tuple) 0 (Obj.repr n)
	`
	for _, c := range []struct{ name, source string }{
		{"one that is bound by as", `
			let keep ((a, _) as whole) = try if abs a < 0 then (0, 0) else whole with Exit -> whole
			let work n = let pair = (n, n) in if keep pair == pair then 1 else 0`},
		{"one that is written during the call", `
			let late f pair = try f (); fst pair with Exit -> 0
			let work n = let pair = (n, 1) in late (hide (fun () -> set pair 7)) pair`},
		{"one that is passed twice", `
			let late same pair = try set same 7; fst pair with Exit -> 0
			let work n = let pair = (n, 1) in late pair pair`},
		{"one that is inside another argument", `
			let late (same, _) pair = try set same 7; fst pair with Exit -> 0
			let work n = let pair = (n, 1) in late (pair, 0) pair`},
		{"one that is too short for a read that is never made", `
			let third wants (triple : int * int * int) = try if Fun.id wants then (let (_, _, c) = triple in c) else 1 with Exit -> 0
			let work n = third true (n, n, n) + third false (Obj.magic (n, n))`},
		{"one that is merged and compared", `
			let work n = let p = (n, 1) in let q = if n land 1 = 0 then p else (n, 2) in snd q + if hide p == p then 10 else 0`},
		{"one that is merged and then written", `
			let work n = let p = (n, 1) in let q = if n land 1 = 0 then p else (n, 2) in set (hide p) 7; fst q`},
		{"one that is merged with an old one and then written", `
			let old = hide (0, 0)
			let work n = let q = if n land 1 = 0 then old else (n, 2) in set old n; fst q`},
		{"one that is merged with one of another size", `
			let work n =
			  let q : int * int * int = if n land 1 = 0 then Obj.magic (n, 5) else (n, 6, 7) in
			  ignore (hide n); let (_, b, _) = q in b`},
	} {
		t.Run(c.name, func(t *testing.T) {
			source := prelude + c.source + rounds
			expectAtEachWarmUp(t, source, interpret(t, compileSource(t, source), machine.Limits{}).output)
		})
	}
}
