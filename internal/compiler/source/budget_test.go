package source_test

import (
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

func spend(b *source.Budget, steps int) (err error) {
	defer source.Recover(&err)
	b.Spend(steps)
	return nil
}

func TestABudgetEndsAtItsLimitAndStaysEnded(t *testing.T) {
	const limit = 20_000
	b := source.NewBudget(t.Context(), limit)
	for step := range limit {
		if err := spend(b, 1); err != nil {
			t.Fatalf("step %d: %v", step, err)
		}
	}
	for range 2 {
		if spend(b, 1) == nil || !b.HasStopped() {
			t.Error("it went on")
		}
	}
}

func TestEachFileAddsABoundedShareOnce(t *testing.T) {
	short := source.NewFile("short.ml", "1")
	long := source.NewFile("long.ml", strings.Repeat(" ", 1<<20))
	growing, fixed := source.NewBudget(t.Context(), 0), source.NewBudget(t.Context(), 7)
	for _, file := range []*source.File{short, long, short, long} {
		growing.Grant(file)
		fixed.Grant(file)
	}
	if growing.Limit() != source.BaseSteps+source.StepsPerByte+source.MaxShare || fixed.Limit() != 7 {
		t.Errorf("the limits are %d and %d", growing.Limit(), fixed.Limit())
	}
}
