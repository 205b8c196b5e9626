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

func TestEachFileAddsItsShareOnce(t *testing.T) {
	for size, share := range map[int]int64{1: 500, 3200: 2_240_000, 32_000: 80_000_000, 10_000_000: 5_100_000_000} {
		file := source.NewFile("a.ml", strings.Repeat(" ", size))
		growing, fixed := source.NewBudget(t.Context(), 0), source.NewBudget(t.Context(), 7)
		for range 2 {
			growing.Grant(file)
			fixed.Grant(file)
		}
		if growing.Limit() != source.BaseSteps+share || fixed.Limit() != 7 {
			t.Errorf("for %d bytes, the limits are %d and %d", size, growing.Limit(), fixed.Limit())
		}
	}
}

func TestGeneratedCodeAddsABoundedShare(t *testing.T) {
	b := source.NewBudget(t.Context(), 0)
	b.GrantGenerated(source.NewFile("a.mly", strings.Repeat(" ", 1<<20)))
	if b.Limit() != source.BaseSteps+60_000_000 {
		t.Errorf("the limit is %d", b.Limit())
	}
}
