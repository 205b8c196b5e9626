package prim

import (
	"errors"
	"slices"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// The limit is what lets the primitive take one step.
func TestAViewHasFewDimensions(t *testing.T) {
	b := newBench(t, machine.Config{})
	defer b.Machine.Close()
	dims := block(slices.Repeat([]maker{number(1)}, code.MaxDimensions+1)...)
	err := b.call("bigarray_view", text("a"), number(0), number(int64(code.KindChar)), number(code.CLayout), dims)
	if stop, _ := errors.AsType[*machine.Stop](err); stop == nil || stop.Kind != machine.Faulted {
		t.Errorf("got %v, want a fault", err)
	}
}
