package driver

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// memoryCache lists what it is given: a unit's name for its code, and a file's for an interface.
type memoryCache struct {
	entries map[string][]byte
	gets    int
	stored  []string
}

func newMemoryCache() *memoryCache { return &memoryCache{entries: map[string][]byte{}} }

func (c *memoryCache) Get(key []byte) []byte {
	c.gets++
	return c.entries[string(key)]
}

func (c *memoryCache) Put(key, data []byte) {
	c.entries[string(key)] = data
	switch e := decodeEntry(data); {
	case !e.isComplete:
		c.stored = append(c.stored, "interrupted")
	case len(e.object) > 0:
		c.stored = append(c.stored, object.Restore(e.object, "").Name)
	case len(e.signature.places) > 0:
		c.stored = append(c.stored, e.signature.places[0].file.name)
	}
}

// sources are the texts of a project by path. An empty one stands for no file.
type sources map[string]string

func (s sources) options() Options {
	tree := fstest.MapFS{}
	for name, text := range s {
		if text != "" {
			tree[name] = &fstest.MapFile{Data: []byte(text)}
		}
	}
	return Options{Files: Tree{tree}, Warnings: source.DefaultWarnings()}
}

// group makes a group of the files in a folder. One that is wrapped is the library Lib.
func (s sources) group(folder string, isWrapped bool) *plan.Group {
	group := &plan.Group{Name: folder}
	aliases := &plan.Unit{Name: "Lib"}
	byName := map[string]*plan.Unit{}
	for _, file := range slices.Sorted(maps.Keys(s)) {
		name := unitName(file)
		if path.Dir(file) != folder || s[file] == "" {
			continue
		}
		if byName[name] == nil {
			byName[name] = &plan.Unit{Name: name}
			group.Units = append(group.Units, byName[name])
			aliases.Aliases = append(aliases.Aliases, plan.Alias{Name: name, Unit: "Lib__" + name})
		}
		u := byName[name]
		if isWrapped {
			u.Name, u.Shown, u.Open = "Lib__"+name, "Lib."+name, []string{"Lib"}
		}
		if s["more.mly"] != "" && path.Ext(file) == ".mly" {
			u.Grammar = plan.Grammar{Tool: plan.Menhir, Merged: []string{"more.mly"}}
		}
		if path.Ext(file) == ".mli" {
			u.Interface = file
		} else {
			u.Implementation = file
		}
	}
	if isWrapped && len(group.Units) > 0 {
		group.Units = append(group.Units, aliases)
	}
	return group
}

// A setup is how a project is built.
type setup struct {
	Options
	target plan.Target // zero for loose files
}

// setup builds main.ml as a loose file, or else bin/main.ml with the libraries in lib and flat.
func (s sources) setup() setup {
	if s["main.ml"] != "" {
		return setup{Options: s.options()}
	}
	bin := s.group("bin", false)
	bin.Requires = []*plan.Group{s.group("lib", true), s.group("flat", false)}
	return setup{s.options(), plan.Target{Group: bin, Main: "Main"}}
}

// compile builds the setup's program, and writes its warnings.
func (s setup) compile(cache Cache, warnings *strings.Builder) (*Result, error) {
	o := s.Options
	o.Cache = cache
	o.Warn = func(d *source.Diagnostic) { warnings.WriteString(d.Render(source.Style{})) }
	if s.target.Group == nil {
		return Compile([]*source.File{must(o.Files.Read("main.ml"))}, o)
	}
	return CompileTarget(s.target, o)
}

// outcome returns all that a user sees of a build: its warnings, and its error or its program.
func (s setup) outcome(cache Cache) string {
	var text strings.Builder
	result, err := s.compile(cache, &text)
	if err != nil {
		return text.String() + "refused: " + attempt{err: err}.diagnostic().Render(source.Style{})
	}
	return fmt.Sprintf("%sprogram %x", &text, sha256.Sum256(code.Encode(result.Program)))
}

// rebuild checks a cached build against a clean one, and returns its outcome and what it stored.
func rebuild(t interface{ Fatalf(string, ...any) }, s setup, cache *memoryCache) (outcome, stored string) {
	cache.stored = nil
	cached, clean := s.outcome(cache), s.outcome(nil)
	if cached != clean || strings.Contains(clean, "Internal error") {
		t.Fatalf("with the cache:\n%s\nwithout:\n%s", cached, clean)
	}
	slices.Sort(cache.stored)
	return clean, strings.Join(cache.stored, " ")
}

func TestCacheCompilesAgainWhatAnEditAffects(t *testing.T) {
	const (
		usesB  = "let () = print_int (B.g 1)"
		weak   = "let r = ref [] let n : B.t = 1 "
		scheme = "module F = ['a] functor (Z : sig val x : 'a end) -> struct method get = Z.x end "
	)
	tests := []struct {
		name           string
		before, edit   sources
		always, change func(*setup) // of every build, and of the one after the edit
		compiled       string       // after the edit
		shows          string       // in the outcome after the edit; by default, a program
	}{
		{
			name:     "a body",
			before:   sources{"main.ml": usesB, "b.ml": "let g x = A.f x", "a.ml": "let f x = x + 1"},
			edit:     sources{"a.ml": "(* moved *)\nlet f x = x + 2"},
			compiled: "A",
		},
		{
			name:     "a comment in an interface",
			before:   sources{"main.ml": usesB, "b.ml": "let g x = A.f x", "a.ml": "let f x = x", "a.mli": "val f : int -> int"},
			edit:     sources{"a.mli": "(* moved *) val f : int -> int"},
			compiled: "A a.mli",
		},
		{
			name:     "a constant behind an interface",
			before:   sources{"main.ml": usesB, "b.ml": "let g x = A.n + x", "a.ml": "let n = 1", "a.mli": "val n : int"},
			edit:     sources{"a.ml": "let n = 2"},
			compiled: "A B",
		},
		{
			name:     "a type that is only reached through another unit",
			before:   sources{"main.ml": usesB, "b.ml": "let g _ = if (C.id (Obj.magic 1)) = Obj.magic 2 then 1 else 0", "c.ml": "let id (x : A.t) = x", "a.ml": "type t = int"},
			edit:     sources{"a.ml": "type t = string"},
			compiled: "A B C",
		},
		{
			name: "a type that only the interface names",
			before: sources{
				"main.ml": usesB, "a.ml": "module type S = sig val g : int -> int end",
				"b.mli": "include A.S", "b.ml": "let h x = x let g x = x",
			},
			edit:     sources{"a.ml": "module type S = sig val h : int -> int val g : int -> int end"},
			compiled: "A B a.ml",
		},
		{
			name: "a type behind an alias that another unit has followed",
			before: sources{
				"bin/main.ml": "let () = print_int (Lib.B.n + Lib.C.n)", "lib/a.ml": "type t = X | Y",
				"lib/b.ml": "let n = Obj.magic A.Y + 0", "lib/c.ml": "let n = Obj.magic A.Y + 0",
			},
			edit:     sources{"lib/a.ml": "type t = Y | X"},
			compiled: "Lib__A Lib__B Lib__C",
		},
		{
			name: "the type of a functor that another unit has applied",
			before: sources{
				"main.ml": "let () = print_int (B.n + C.n)", "a.ml": "module type T = functor (_ : sig end) -> sig type t = X | Y end", "d.mli": "module F : A.T",
				"e.mli": "type t = D.F(Int).t", "b.ml": "let n = Obj.magic (Y : E.t) + 0", "c.ml": "let n = Obj.magic (Y : E.t) + 0",
			},
			edit:     sources{"a.ml": "module type T = functor (_ : sig end) -> sig type t = Y | X end"},
			compiled: "A B C d.mli e.mli",
		},
		{
			name:   "the place of a declaration that a signature includes",
			before: sources{"main.ml": "module M : sig val f : string end = B", "b.ml": "include A", "a.ml": "let f = 1"},
			edit:   sources{"a.ml": "\n\nlet f = 1"},
			shows:  "line 3",
		},
		{
			name: "the place of a variable that a functor includes",
			before: sources{
				"main.ml": usesB, "a.ml": "let f x = x + 1",
				"b.mli": "val g : int -> int", "b.ml": "let g x = let module M = struct include A let y = f x end in M.y",
			},
			edit:     sources{"a.ml": "\n\nlet f x = x + 1"},
			compiled: "A B",
		},
		{
			name:   "a warning before and after a changed unit",
			before: sources{"main.ml": usesB, "b.ml": "let h (Some x) = x let g x = A.f x let i [] = 0", "a.ml": "let f x = x + 1"},
			edit:   sources{"a.ml": "let f x = x let k None = 0"}, compiled: "A B", shows: "not exhaustive",
		},
		{
			name:   "a line directive in a unit that is not compiled",
			before: sources{"main.ml": usesB, "b.ml": "# 70 \"b.in\"\nlet g 1 = 1"},
			edit:   sources{"main.ml": usesB + " "}, shows: "b.in",
		},
		{
			name:   "a new file that hides a module of the library",
			before: sources{"main.ml": usesB, "b.ml": "let g x = Int.abs x"},
			edit:   sources{"int.ml": "let abs x = x + 1"}, compiled: "B Int",
		},
		{
			name:   "a file that is gone",
			before: sources{"main.ml": usesB, "b.ml": "let g x = A.f x", "a.ml": "let f x = x"},
			edit:   sources{"a.ml": ""}, shows: "Unbound module A",
		},
		{
			name:   "an implementation that is gone",
			before: sources{"main.ml": usesB, "b.ml": "let g x = A.f x", "a.ml": "let f x = x", "a.mli": "val f : int -> int"},
			edit:   sources{"a.ml": ""}, shows: "no implementation",
		},
		{
			name:   "an alias of a file that is gone",
			before: sources{"bin/main.ml": usesB, "flat/b.ml": "module M = B__a let g x = x", "flat/b__a.ml": "let f x = x"},
			edit:   sources{"flat/b__a.ml": ""}, shows: "Unbound module B__a",
		},
		{
			name:   "an alias that starts a unit",
			before: sources{"bin/main.ml": usesB, "bin/b.ml": "module M = A let g x = x", "bin/a.ml": "let () = print_int 1"},
			edit:   sources{"bin/a.ml": "let () = print_int 2"}, compiled: "A",
		},
		{
			name:   "a unit that moves out of sight",
			before: sources{"bin/main.ml": usesB, "flat/b.ml": "let g x = A.f x", "flat/a.ml": "let f x = x"},
			change: func(s *setup) {
				flat := s.target.Group.Requires[1]
				s.target.Group.Requires[0].Units = flat.Units[:1]
				flat.Units = flat.Units[1:]
			},
			shows: "Unbound module A",
		},
		{
			name:   "a type of a module outside Stdlib",
			before: sources{"main.ml": "let _ = Str.string_match B.r \"\" 0", "b.ml": "let r : Str.regexp = Str.regexp \"\""},
			edit:   sources{"main.ml": "let _ = Str.string_match B.r \"a\" 0"},
		},
		{
			name:   "a unit that sees a signature which cannot be stored",
			before: sources{"bin/main.ml": weak + "type t = X | Y", "bin/b.mli": "type t = int", "bin/b.ml": "type t = int let () = print_int (Obj.magic Main.Y)"},
			edit:   sources{"bin/main.ml": weak + "type t = Y | X"},
		},
		{
			name:   "a polymorphic module",
			before: sources{"main.ml": usesB, "b.ml": "let g x = C.n + A.f x", "c.ml": "let n = 1", "a.oml": scheme + "let f x = x"},
			edit:   sources{"a.oml": scheme + "let f x = x + 1"},
		},
		{
			name: "a merged grammar",
			before: sources{
				"bin/main.ml": "let _ = P.start", "flat/p.mly": "%token A\n%start <int> start\n%%\nstart: x = other { x }",
				"more.mly": "%%\n%public other: A { 1 }",
			},
			edit:     sources{"more.mly": "%%\n%public other: A { 2 }"},
			compiled: "P flat/p.mly",
		},
		{
			name:   "a module of the flag -open",
			before: sources{"main.ml": usesB, "b.ml": "let g x = abs x", "a.ml": "let abs x = x"},
			change: func(s *setup) { s.Open = []string{"A"} }, compiled: "A B",
		},
		{
			name:   "a unit that the opened module no longer names",
			always: func(s *setup) { s.Open = []string{"A"} },
			before: sources{"main.ml": usesB, "b.ml": "let g x = abs x", "a.ml": "let abs x = x let _ = B.g"},
			edit:   sources{"a.ml": "let abs x = x"}, compiled: "A B",
		},
		{
			name:   "code that is no longer the user's",
			before: sources{"bin/main.ml": usesB, "flat/b.ml": "let g x = x let unused x = x"},
			change: func(s *setup) { s.target.Group.Requires[1].Silent = true }, compiled: "B",
		},
		{
			name:   "the name that a unit is shown under",
			before: sources{"bin/main.ml": usesB, "flat/b.ml": "let g x = x"},
			change: func(s *setup) { s.target.Group.Requires[1].Units[0].Shown = "Flat.B" }, compiled: "B",
		},
		{
			name:   "a unit that joins the executable",
			before: sources{"bin/main.ml": usesB, "bin/b.ml": "module M = A let g x = x", "flat/a.ml": "let () = print_int 1"},
			change: func(s *setup) {
				bin, flat := s.target.Group, s.target.Group.Requires[1]
				bin.Units, flat.Units = append(bin.Units, flat.Units...), nil
			},
			compiled: "A B",
		},
		{
			name:   "a program of 5.3",
			before: sources{"main.ml": usesB, "b.ml": "let g x = A.f x", "a.ml": "let f x = C.n + x", "c.ml": "let n = Bool.to_int (List.is_empty [])"},
			edit:   sources{"main.ml": usesB + " "},
		},
		{
			name:   "the warnings",
			before: sources{"main.ml": usesB, "b.ml": "let g x = let _f y = x in x"},
			change: func(s *setup) { s.Warnings, _ = s.Warnings.Apply("+27") }, compiled: "B", shows: "never used",
		},
		{
			name:   "the flags",
			before: sources{"bin/main.ml": usesB, "flat/b.ml": "let g x = assert (x > 0); x"},
			change: func(s *setup) { s.target.Group.Requires[1].Flags.NoAssert = true }, compiled: "B",
		},
		{
			name:   "the edition",
			before: sources{"main.ml": usesB, "b.ml": "let g x = Random.int x"},
			change: func(s *setup) { s.Edition = source.OCaml53 }, compiled: "B",
		},
		{
			name:   "the path",
			before: sources{"bin/main.ml": usesB, "flat/b.ml": "let g x = assert (x > 0); x"},
			edit:   sources{"flat/b.ml": "", "flat/B.ml": "let g x = assert (x > 0); x"}, compiled: "B Main",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			setUp := func(project sources) setup {
				s := project.setup()
				if test.always != nil {
					test.always(&s)
				}
				return s
			}
			cache := newMemoryCache()
			_, stored := rebuild(t, setUp(test.before), cache)
			if stored == "" {
				t.Fatal("the first build stored nothing")
			}
			_, stored = rebuild(t, setUp(test.before), cache)
			if stored != "" {
				t.Errorf("with no edit, it compiled %s", stored)
			}
			after := maps.Clone(test.before)
			maps.Copy(after, test.edit)
			s := setUp(after)
			if test.change != nil {
				test.change(&s)
			}
			outcome, stored := rebuild(t, s, cache)
			if stored != test.compiled && !strings.Contains(outcome, "refused") {
				t.Errorf("it compiled %q, want %q", stored, test.compiled)
			}
			if !strings.Contains(outcome, test.shows) || test.shows == "" && strings.Contains(outcome, "refused") {
				t.Errorf("the outcome lacks %q:\n%s", test.shows, outcome)
			}
		})
	}
}

func TestCacheIsNotVisitedForOneFile(t *testing.T) {
	cache := newMemoryCache()
	rebuild(t, sources{"main.ml": "let () = print_int 1", "main.mli": " "}.setup(), cache)
	if cache.gets+len(cache.entries) > 0 {
		t.Errorf("%d entries were sought and %d stored", cache.gets, len(cache.entries))
	}
}

func TestCacheLeadsTheOlderEditionStraightToItsError(t *testing.T) {
	project := sources{"main.ml": "let _ = B.n", "b.ml": "let n = A.n", "a.ml": "let n = List.is_empty []"}
	cache := newMemoryCache()
	_, stored := rebuild(t, project.setup(), cache)
	if want := "A B interrupted"; stored != want {
		t.Errorf("it stored %q, want %q", stored, want)
	}
}

func TestCacheKeepsAUnitsOwnErrorWhenItsHintMeetsAnother(t *testing.T) {
	// Looking for a repair, the checker tries the arguments in the other order, and so meets A.
	project := sources{"main.ml": "let _ = B.n", "b.ml": "let f (a : int) (b : string) = ()\nlet n = f \"s\" A.n", "a.ml": "let n = 1 + true"}
	cache := newMemoryCache()
	for range 2 {
		outcome, _ := rebuild(t, project.setup(), cache)
		if !strings.Contains(outcome, "b.ml") {
			t.Fatal(outcome)
		}
	}
}

func TestCacheIsPassedOverWhenItsEntriesCannotServe(t *testing.T) {
	plain := sources{"main.ml": "let _ = B.n", "b.ml": "let n = 1"}
	for name, change := range map[string]func(*setup){
		"dump":   func(s *setup) { s.Dump = &strings.Builder{} },
		"export": func(s *setup) { s.Export = true },
		"weak":   func(s *setup) { s.KeepWeak = true },
		"admit":  func(s *setup) { s.Admit = func(code.PrimitiveRef) error { return nil } },
		"typing": func(s *setup) { s.Subtyping = true },
	} {
		cache, s := newMemoryCache(), plain.setup()
		change(&s)
		s.outcome(cache)
		if cache.gets > 0 {
			t.Errorf("%s: the cache was used", name)
		}
	}
}
