package driver_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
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

func TestTheBudgetMayEndBesideAFileThatShadowsTheLibrary(t *testing.T) {
	files := driver.Tree{FS: fstest.MapFS{"stack.ml": {Data: []byte("let x = 1")}}}
	main := source.NewFile("main.ml", "let l = ["+strings.Repeat("Stack.x; ", 10_000)+"]")
	for _, steps := range []int64{1000, 100_000, 1_000_000} {
		_, err := driver.Compile([]*source.File{main}, driver.Options{Files: files, MaxWork: steps})
		if err == nil || !strings.Contains(err.Error(), "passed its budget") {
			t.Errorf("with %d steps, got %v", steps, err)
		}
	}
}
