package vm_test

import (
	"context"
	"errors"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

// A cancellingWriter counts its writes, and cancels at each.
type cancellingWriter struct {
	cancel context.CancelFunc
	writes int
}

func (w *cancellingWriter) Write(data []byte) (int, error) {
	w.writes++
	w.cancel()
	return len(data), nil
}

func TestNoUnixCallStartsAfterACancellation(t *testing.T) {
	program := script("", `let () = while true do ignore (Unix.write_substring Unix.stdout "x" 0 1) done`)
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		output := &cancellingWriter{cancel: cancel}
		config.Stdout = output
		if err := load(t, program(), config).Run(ctx); !errors.Is(err, context.Canceled) {
			t.Errorf("the run ended with %v", err)
		}
		equal(t, output.writes, 1)
	})
}
