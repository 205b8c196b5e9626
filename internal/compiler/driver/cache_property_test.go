package driver

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var projects = flag.Int("projects", 3, "how many random projects to edit")

// A draft is a unit of a random project, as a choice for each of its aspects.
type draft map[string]int

// aspects are the parts of a unit that an edit changes. $A and $B stand for earlier units.
// Each choice has the same names, so that most projects compile.
var aspects = []struct {
	name    string
	choices []string
}{
	{"padding", []string{"", "(* a comment *)\n", "\n\n\n", "# 40 \"made.in\"\n"}},
	{"include", []string{"", "", "include $A", "open $B", "module Alias = $B", "module Copy = struct include $A end"}},
	{"first", []string{"", "let first = ref 0", "let first x = x", "exception First"}},
	{"number", []string{"type number = int let zero = 0", "type number = float let zero = 0.", "type number = $A.number let zero = $A.zero"}},
	{"pair", []string{"type pair = { x : number; y : $B.number }", "type pair = { y : $B.number; x : number }"}},
	{"make", []string{"let pair = { x = zero; y = $B.zero } let same = pair.x = zero && $A.pair.x = $A.zero"}},
	{"colour", []string{"type colour = Red | Green", "type colour = Green | Red", "type colour = Red | Green | Blue of int"}},
	{"limit", []string{"let limit = 1", "let limit = 2", "let limit = $A.limit", "let limit = $B.limit + 1"}},
	{"add", []string{
		"let add a b = a + b", "let add a = let c = a in fun b -> b + c", "let add = $A.add",
		"external add : int -> int -> int = \"%addint\"", "let add a b = match ($B.Red : $B.colour) with Red -> a | Green -> b",
	}},
	{"functor", []string{
		"module F (X : sig end) = struct let v = 1 end", "module F (X : sig end) = struct include $A let v = limit end",
		"module F = $B.F",
	}},
	{"class", []string{
		"class c = object method m = 1 end", "class c = object inherit $A.c val v = 2 method n = v end",
		"class c = object (self) method private p = 3 method m = self#p end",
	}},
	{"use", []string{
		"", "let () = print_int ($A.add $B.limit (new $B.c)#m)", "module R = $A.F (List) let () = print_int R.v",
		"let () = let unused = Stack.length (Stack.create ()) in ()", "module S = Set.Make (String)",
	}},
	{"trouble", append(make([]string, 12), "let newer = List.is_empty []", "let newer = List.is_empty []", "let wrong : string = $A.limit")},
	{"interface", []string{"", "", "type number", "(* moved *) type number"}},
}

const commonInterface = `
val zero : number
type pair = { x : number; y : %s.number }
val pair : pair
%s
val limit : int
val add : int -> int -> int
module F (X : sig end) : sig val v : int end
class c : object method m : int end
`

const firstUnit = `type number = int let zero = 0 type pair = { x : number } let pair = { x = 0 }
type colour = Red | Green let limit = 0 let add a b = a + b
module F (X : sig end) = struct let v = 0 end class c = object method m = 0 end`

func (d draft) edit(random *rand.Rand) {
	aspect := aspects[random.IntN(len(aspects))]
	d[aspect.name] = random.IntN(len(aspect.choices))
	if random.IntN(8) == 0 {
		d["A"], d["B"] = random.IntN(100), random.IntN(100)
	}
}

// write adds the files of the unit with a number, which is at least 1.
func (d draft) write(project sources, folder string, number int) {
	a, b := fmt.Sprint("U", number-1-d["A"]%number), fmt.Sprint("U", d["B"]%number)
	chosen := map[string]string{}
	var text strings.Builder
	for _, aspect := range aspects {
		chosen[aspect.name] = strings.NewReplacer("$A", a, "$B", b).Replace(aspect.choices[d[aspect.name]])
		if aspect.name != "interface" {
			text.WriteString(chosen[aspect.name] + "\n")
		}
	}
	if chosen["include"] == "include "+a { // it would define each name twice
		text.Reset()
		text.WriteString(chosen["padding"] + chosen["include"] + "\n" + chosen["limit"] + "\n" + chosen["use"])
		chosen["interface"] = ""
	}
	file := fmt.Sprintf("%su%d.ml", folder, number)
	project[file] = text.String()
	if chosen["interface"] != "" && d["pair"] == 0 && d["class"] != 1 {
		project[file+"i"] = chosen["interface"] + fmt.Sprintf(commonInterface, b, chosen["colour"])
	}
}

// TestCachedBuildsEqualCleanOnes edits random projects, as loose files and as libraries.
func TestCachedBuildsEqualCleanOnes(t *testing.T) {
	const units, edits = 6, 20
	layouts := []struct{ folder, main, prefix string }{{"", "main.ml", ""}, {"lib/", "bin/main.ml", "Lib."}, {"bin/", "bin/main.ml", ""}}
	programs, compiled := 0, 0
	for seed := range *projects {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			random, layout := rand.New(rand.NewPCG(uint64(seed), 0)), layouts[seed%len(layouts)]
			drafts := make([]draft, units)
			for i := range drafts {
				drafts[i] = draft{}
				for range len(aspects) {
					drafts[i].edit(random)
				}
				drafts[i]["trouble"] = 0
			}
			cache := newMemoryCache()
			for range edits {
				drafts[random.IntN(units)].edit(random)
				project := sources{
					layout.folder + "u0.ml": firstUnit,
					layout.main:             fmt.Sprintf("let () = print_int (%sU%d.add %[1]sU3.limit 1)", layout.prefix, units),
				}
				if random.IntN(10) == 0 {
					project[layout.folder+"stack.ml"] = "let create () = [] let length = List.length"
				}
				for i, d := range drafts {
					d.write(project, layout.folder, i+1)
				}
				outcome, _ := rebuild(t, project.setup(), cache)
				compiled += len(cache.stored)
				if !strings.Contains(outcome, "refused") {
					programs++
				}
			}
		})
	}
	builds := *projects * edits
	if programs < builds/2 || compiled > builds*units*2/3 {
		t.Errorf("the test is too weak: of %d builds, %d gave programs, and %d phases were compiled", builds, programs, compiled)
	}
}
