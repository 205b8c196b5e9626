package debugger_test

import (
	"flag"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/generate"
)

var (
	firstSeed = flag.Uint64("first", 0, "the first seed of the random programs")
	programs  = flag.Uint64("programs", 20, "how many random programs to debug")
	marked    = flag.Bool("marked", false, "log the values of random programs that are marked <poly ...>")
)

// Each value that the debugger prints at a stop is what the program then prints for it, but
// for the parts that are marked as guesses.
func TestValuesAreTrue(t *testing.T) {
	var total, guessed int
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		text := generate.Polymorphic(seed)
		for _, probe := range probe(t, seed, text) {
			total++
			if !agrees(probe.shown, probe.said) {
				t.Errorf("seed %d, %s: the debugger shows\n%s\nbut the program says\n%s", seed, probe.place, probe.shown, probe.said)
			}
			if strings.Contains(probe.shown, "<poly ") {
				guessed++
				if *marked {
					t.Logf("seed %d, %s: %s", seed, probe.place, probe.shown)
				}
			}
		}
		if t.Failed() {
			t.Fatalf("the program of seed %d:\n%s", seed, text)
		}
	}
	t.Logf("%d values, of which %d (%.1f%%) are marked <poly ...>", total, guessed, 100*float64(guessed)/float64(total))
	if guessed > total/4 || total < 4*int(*programs) {
		t.Error("too few values have their true types")
	}
}

type probed struct{ place, shown, said string }

// probe stops at the first probes that a program reaches.
func probe(t *testing.T, seed uint64, text string) (probes []probed) {
	const most = 40
	p, err := compiler.CompileString("random.ml", text, compiler.Options{Warnings: "-a"})
	if err != nil {
		t.Fatalf("seed %d: %v\n%s", seed, err, text)
	}
	var commands []string
	for i, line := range strings.Split(text, "\n") {
		if strings.HasPrefix(line, generate.Probe) {
			commands = append(commands, fmt.Sprint("break ", i+1))
		}
	}
	commands = append(commands, "run")
	for range most {
		commands = append(commands, "print probed", "continue")
	}
	transcript, _, _ := strings.Cut(debug(t, p, "", commands...), "exited with status 0")
	stops := strings.Split(transcript, prompt+"print probed\n")
	place := regexp.MustCompile(`(?m)^.* at random\.ml:\d+$`)
	answer := regexp.MustCompile(`^- : [^=]* = (.*)\n.*continue\n` + generate.Said + `(.*)\n`)
	for i, stop := range stops[1:] {
		parts, places := answer.FindStringSubmatch(stop), place.FindAllString(stops[i], -1)
		if parts == nil {
			t.Fatalf("seed %d: no value in\n%s\n%s", seed, stop, text)
		}
		probes = append(probes, probed{places[len(places)-1], parts[1], parts[2]})
	}
	return probes
}

// agrees reports whether two texts are the same, but where the first has a guess.
func agrees(shown, said string) bool {
	guess := regexp.MustCompile(`<poly (<tag \d+>|[^<>])*>`)
	pattern := strings.ReplaceAll(regexp.QuoteMeta(guess.ReplaceAllString(shown, "\x00")), "\x00", ".+")
	return regexp.MustCompile("^" + pattern + "$").MatchString(said)
}

func TestAgreementIsStrict(t *testing.T) {
	for shown, want := range map[string]bool{
		"(Hearts, Some 'a')": true, "(<poly 1>, Some <poly 97>)": true, "(Hearts, <poly <tag 0> 97>)": true,
		"(1, Some 'a')": false, "(true, <poly <tag 0> 97>)": false, "(<poly 1>, Some 97)": false,
	} {
		if agrees(shown, "(Hearts, Some 'a')") != want {
			t.Errorf("%s: agreement is not %v", shown, want)
		}
	}
}
