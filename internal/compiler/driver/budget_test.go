package driver_test

import (
	"context"
	"errors"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/driver"
)

func TestAnInterruptedPhraseSpoilsNoLaterOne(t *testing.T) {
	toplevel, err := driver.NewToplevel(driver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const phrase = "let n = List.length [1]"
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	toplevel.Context = interrupted
	if _, err := toplevel.CompileOwn(phrase); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	toplevel.Context = t.Context()
	if _, err := toplevel.CompileOwn(phrase); err != nil {
		t.Error(err)
	}
}
