package machine_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

func TestExceptionsAreDescribedByTheirShape(t *testing.T) {
	m := open(t, empty(), machine.Limits{})
	failure, place := m.Predefined(code.Failure), m.NewBlockOf(0, m.NewString("a.ml"), heap.Int(3), heap.Int(0))
	for exn, want := range map[heap.Value]string{
		m.Predefined(code.NotFound):                                       "Not_found",
		m.NewBlockOf(0, failure, m.NewString("why"), heap.Int(-1), place): `Failure("why", -1, _)`,
		m.NewBlockOf(0, failure, place):                                   "Failure(_)",
		m.NewBlockOf(0, m.Predefined(code.MatchFailure), place):           `Match_failure("a.ml", 3, 0)`,
		heap.Int(5):     "<not an exception>",
		heap.EmptyArray: "<not an exception>",
		m.NewBlockOf(code.TagExtension, place, heap.Unit): "<not an exception>",
	} {
		if got := m.DescribeException(exn); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestADescriptionIsBounded(t *testing.T) {
	m := open(t, empty(), machine.Limits{})
	exn := m.NewArray(20, m.NewString(strings.Repeat("x", 4<<20)))
	m.SetField(exn, 0, m.Predefined(code.Failure))
	if text := m.DescribeException(exn); len(text) > 2<<20 || !strings.HasSuffix(text, "...)") {
		t.Errorf("the description has %d bytes", len(text))
	}
}

func TestABacktraceFoldsOnlyLongRuns(t *testing.T) {
	f, g := []machine.Location{{Function: "f"}}, []machine.Location{{Function: "g"}}
	got := machine.FormatBacktrace(slices.Concat(slices.Repeat(f, 6), slices.Repeat(g, 4)))
	want := "Raised at f\nCalled from f\n(and 4 more times from there)\n" + strings.Repeat("Called from g\n", 4)
	if got = strings.ReplaceAll(got, " (no debug information)", ""); got != want {
		t.Errorf("got\n%s", got)
	}
}
