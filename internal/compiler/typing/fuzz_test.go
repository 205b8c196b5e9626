package typing_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

// FuzzCheck requires that any program that parses is accepted, with a signature
// that can be printed, or refused by a diagnostic that has a place.
func FuzzCheck(f *testing.F) {
	addTranscriptSeeds(f)
	f.Add("class c x = object (self : 'a) val mutable v = x method m (o : 'a) = {< v = o#n >} method n = v + 1 end "+
		"class d = object inherit c 1 as super method! n = super#n end let o = (new d :> < n : int >)", false)
	f.Add("module type S = sig type 'a t val v : int t end module F (X : S with type 'a t = 'a list) = struct include X end "+
		"module rec A : S = F (struct type 'a t = 'a list let v = [] end)", false)
	f.Add("let rec f x = f let g x = x x", true)
	env := libraryEnv(f)
	f.Fuzz(func(t *testing.T, text string, recTypes bool) {
		items, err := syntax.ParseImplementation(source.NewFile("fuzz.ml", text))
		if err != nil {
			return
		}
		env.Ctx().RecTypes = recTypes
		structure, err := typing.Phrase(env, items, typing.Options{Warnings: source.DefaultWarnings()})
		if err == nil {
			printer.New(env).Signature(structure.Signature)
		} else if d := (*source.Diagnostic)(nil); !errors.As(err, &d) || d.Span.IsZero() {
			t.Fatalf("the error has no place: %v", err)
		}
	})
}

// addTranscriptSeeds adds each phrase of the transcripts, after the declarations that it names.
func addTranscriptSeeds(f *testing.F) {
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil {
		f.Fatal(err)
	}
	declaration := regexp.MustCompile(`^(?:type|module type|module|class type|class|let rec|let) (?:\(.*?\) |'a |_ )?(\w+)`)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		var earlier []string
		for line := range strings.Lines(string(data)) {
			if !declaration.MatchString(line) || !strings.HasSuffix(line, ";;\n") {
				continue
			}
			seed := line
			for _, previous := range slices.Backward(earlier) {
				if name := declaration.FindStringSubmatch(previous)[1]; len(name) > 1 && strings.Contains(seed, " "+name) {
					seed = previous + seed
				}
			}
			f.Add(seed, false)
			earlier = append(earlier, line)
		}
	}
}
