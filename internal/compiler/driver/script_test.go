package driver_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Go program that compiles other people's code does not let it name files.
func TestDirectivesNeedAnOption(t *testing.T) {
	files := []*source.File{source.NewFile("main.ml", `#use "data";; print_int x`)}
	o := driver.Options{Files: driver.Tree{FS: fstest.MapFS{"data": {Data: []byte("let x = 1")}}}}
	if _, err := driver.Compile(files, o); err == nil || !strings.Contains(err.Error(), "Syntax error") {
		t.Errorf("without the option: %v", err)
	}
	o.Scripts = true
	if _, err := driver.Compile(files, o); err != nil {
		t.Errorf("with the option: %v", err)
	}
}
