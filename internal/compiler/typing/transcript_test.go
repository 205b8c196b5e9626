package typing_test

import (
	"cmp"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
	"github.com/omlvm/omlvm/internal/layout"
)

var update = flag.Bool("update", false, "rewrite the replies in testdata that differ")

// libraryEnv returns a scope in which Stdlib is open and the library loads on demand.
func libraryEnv(t testing.TB) *types.Env { return editionEnv(t, source.OCaml413) }

func editionEnv(t testing.TB, edition source.Edition) *types.Env {
	ctx := types.NewCtx()
	ctx.SetEdition(edition)
	ctx.Load = func(unit string) func() *types.Signature {
		name, text, ok := stdlib.Interface(unit, edition)
		if !ok {
			return nil
		}
		items, err := syntax.ParseInterface(source.NewFile(name, string(text)).In(edition))
		if err != nil {
			t.Fatal(err)
		}
		sig, err := typing.Interface(unitEnv(ctx, unit), items, typing.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return func() *types.Signature { return sig }
	}
	return unitEnv(ctx, "Main")
}

func unitEnv(ctx *types.Ctx, unit string) *types.Env {
	if !stdlib.OpensStdlib(unit) {
		return ctx.InitialEnv()
	}
	return ctx.InitialEnv().Open(ctx.UnitIdent("Stdlib").Path())
}

// A session checks phrases one after another, as a toplevel does.
type session struct {
	name    string
	env     *types.Env
	weak    printer.WeakNames
	refusal *source.Diagnostic // of the latest phrase, or nil
}

// reply returns the lines that a phrase gets: "? " and a warning, "! " and the
// error, or "> " and a component.
func (s *session) reply(text string) (lines []string) {
	say := func(mark, text string) { lines = append(lines, mark+" "+strings.Join(strings.Fields(text), " ")) }
	var checked *typed.Structure
	phrase, _, err := syntax.ParsePhrase(source.NewFile(s.name, text).In(s.env.Ctx().Edition), 0, false)
	if err == nil {
		warn := func(d *source.Diagnostic) { say("?", d.Message) }
		checked, err = typing.Phrase(s.env, phrase.Items, typing.Options{Warnings: source.DefaultWarnings(), Warn: warn})
	}
	s.refusal = nil
	if errors.As(err, &s.refusal) {
		say("!", s.refusal.Message+" "+strings.Join(s.refusal.Hints, " "))
		return lines
	}
	p := printer.New(s.env)
	p.Weak, p.Objective, s.env = &s.weak, syntax.IsObjective(source.NewFile(s.name, "")), checked.Env
	for _, entry := range p.Entries(checked.Signature.Items) {
		say(">", layout.Render(entry.Doc, layout.Width))
	}
	if len(checked.Items) == 1 {
		if eval, ok := checked.Items[0].Desc.(*typed.Eval); ok {
			say(">", "- : "+p.Scheme(eval.Expr.Type))
		}
	}
	return lines
}

// hints returns one line for a refused phrase, and none for an accepted one.
func (s *session) hints(text string) []string {
	s.reply(text)
	if s.refusal == nil {
		return nil
	}
	return []string{"! " + cmp.Or(strings.Join(s.refusal.Hints, " "), "(no hint)")}
}

func isReply(line string) bool {
	return strings.HasPrefix(line, "> ") || strings.HasPrefix(line, "! ") || strings.HasPrefix(line, "? ")
}

// agrees compares two replies. Of an error or a warning, a part is enough.
func agrees(got, want string) bool {
	return got == want || got[0] == want[0] && want[0] != '>' && strings.Contains(got, want[2:])
}

// TestTranscripts replays testdata/*.txt: phrases, each ending a line with ";;"
// and followed by its reply. A file named *.oml.txt is in that dialect,
// and one named *.5.txt in the edition 5.3.
func TestTranscripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatal("no transcripts", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { replay(t, path, (*session).reply, agrees) })
	}
}

// TestHints replays a transcript in which the reply to a refused phrase is
// exactly its hints, so that a hint that must not appear is noticed.
func TestHints(t *testing.T) {
	replay(t, "testdata/mistakes.hints", (*session).hints, func(got, want string) bool { return got == want })
}

func replay(t *testing.T, path string, reply func(*session, string) []string, agrees func(got, want string) bool) {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	edition := source.OCaml413
	if strings.HasSuffix(path, ".5.txt") {
		edition = source.OCaml53
	}
	s := &session{name: strings.TrimSuffix(path, ".txt"), env: editionEnv(t, edition)}
	lines, start := strings.Split(string(data), "\n"), 0
	for i := 0; i < len(lines); i++ {
		if !strings.HasSuffix(lines[i], ";;") {
			continue
		}
		end := i + 1
		for end < len(lines) && isReply(lines[end]) {
			end++
		}
		phrase, want := strings.Join(lines[start:i+1], "\n"), lines[i+1:end]
		if got := reply(s, phrase); !slices.EqualFunc(got, want, agrees) {
			t.Errorf("%s:%d:\n%s\ngot:\n%s\nwant:\n%s", path, i+1, strings.TrimSpace(phrase), strings.Join(got, "\n"), strings.Join(want, "\n"))
			lines, end = slices.Replace(lines, i+1, end, got...), i+1+len(got)
		}
		start, i = end, end-1
	}
	if *update {
		if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
