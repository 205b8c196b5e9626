package confinement

import (
	"errors"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
)

// runForgery runs testdata/forgeries.ml, which is granted only its arguments and its output.
func runForgery(engine enginetest.Engine, p *code.Program, args ...string) (output string, err error) {
	var stdout strings.Builder
	_, err = engine.Run(p, machine.Config{
		Host:   &host.System{Stdout: &stdout, Args: append([]string{"forgeries"}, args...)},
		Limits: machine.Limits{Heap: 1 << 20, Steps: 50_000},
	})
	return stdout.String(), err
}

func TestForgeriesInMLCauseNoInternalError(t *testing.T) {
	compiled, err := compiler.CompileFiles([]string{"testdata/forgeries.ml"}, compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p := enginetest.Open(compiled)
	listing, err := runForgery(enginetest.Interp(), p)
	if err != nil {
		t.Fatal(err)
	}
	uses, forgeries, _ := strings.Cut(listing, "\n")
	for _, mode := range []struct {
		name    string
		engine  enginetest.Engine
		warmUps string
	}{
		{"interp", enginetest.Interp(), "1"},
		{"cold", enginetest.Engine{New: native.New}, "0"},
		{"hot", enginetest.Engine{New: native.Options{WarmUp: 4}.New}, "12"},
	} {
		t.Run(mode.name, func(t *testing.T) {
			t.Parallel()
			if mode.name != "interp" && !native.Supported {
				t.Skip(native.ErrUnsupported)
			}
			for use := range strings.SplitSeq(uses, ",") {
				for forgery := range strings.SplitSeq(forgeries, ",") {
					output, err := runForgery(mode.engine, p, use, forgery, mode.warmUps)
					if !strings.HasPrefix(output, "forging") || errors.Is(err, machine.ErrInternal) {
						t.Errorf("%s, with %s: printed %.40q, and ended with %v", use, forgery, output, err)
					}
				}
			}
		})
	}
}
