//go:build unix

package code_test

import (
	"errors"
	"io"
	"os"
	"testing"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/vm"
)

func TestWhichProgramsEndAtAClosedPipe(t *testing.T) {
	reader, pipe, err := os.Pipe()
	if err = errors.Join(err, reader.Close()); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = pipe.Close() }()
	current := compile(t, `let () = print_endline "more"`)
	for _, c := range []struct {
		name   string
		file   []byte
		config vm.Config
		ends   bool
	}{
		{"an unconfined program", current, vm.Config{Stdout: pipe, Unconfined: true}, true},
		{"a confined one", current, vm.Config{Stdout: pipe}, false},
		{"one that writes to a Go writer", current, vm.Config{Stdout: io.MultiWriter(pipe), Unconfined: true}, false},
		{"one of format 1", readFile(t, "testdata/sample-v1.omlb"), vm.Config{Stdout: pipe, Unconfined: true}, false},
	} {
		p, err := bytecode.Decode(c.name, c.file)
		if err != nil {
			t.Fatal(err)
		}
		for _, c.config.Engine = range []vm.Engine{vm.Auto, vm.Interp} {
			m, err := vm.New(p, c.config)
			if err != nil {
				t.Fatal(err)
			}
			err = errors.Join(m.Run(t.Context()), m.Close())
			exit, ended := errors.AsType[*vm.ExitError](err)
			exception, raised := errors.AsType[*vm.Exception](err)
			switch {
			case c.ends && ended && exit.Status == 141:
			case !c.ends && raised && exception.Text == `Sys_error("Broken pipe")`:
			default:
				t.Errorf("%s gave %v", c.name, err)
			}
		}
	}
}
