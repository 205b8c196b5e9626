package vm_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/vm"
)

const failuresHost = "val apply : (unit -> int) -> int"

const failures = `
let collect () = Gc.minor (); 1
let nested () = Host.apply collect + 1
let forge () = 1 + (Obj.magic 1 : int -> int) 2
let ask () = String.length (read_line ())
let tell () = print_endline "text"
let sound () = 42`

func failing(config vm.Config) vm.Config {
	config.Functions = map[string]any{"apply": func(ctx context.Context, f *vm.Value) (n int) {
		_ = f.Call(ctx, &n, nil) // a host function cannot hide a failure
		return n
	}}
	return config
}

var failuresProgram = script(failuresHost, failures)

func TestOurBugIsAnInternalError(t *testing.T) {
	buggy := enginetest.PlantBug(script(failuresHost, failures)())
	onMachines(t, buggy, failing(vm.Config{}), func(t *testing.T, m *vm.Machine) {
		for _, function := range []string{"collect", "nested"} {
			err := m.Call(t.Context(), nil, function, nil)
			fails(t, err, "internal error in omlvm: runtime error: index out of range")
			fails(t, err, "\nat machine.(*Machine).recordField (object.go:")
			fails(t, err, "\nwhile running collect in file \"script.ml\", line 2")
			equal(t, errors.Is(err, vm.ErrInternal), true)
			equal(t, strings.Contains(err.Error(), "Obj"), false)
		}
		equal(t, call[int](t, m, "sound", nil), 42)
	})
}

func TestMisuseOfObjIsTheProgramsFault(t *testing.T) {
	onMachines(t, failuresProgram(), failing(vm.Config{}), func(t *testing.T, m *vm.Machine) {
		err := m.Call(t.Context(), nil, "forge", nil)
		fails(t, err, "the program used a value at the wrong type, through Obj")
		fails(t, err, "\nwhile running forge in file \"script.ml\", line 4")
		equal(t, errors.Is(err, vm.ErrInternal), false)
		equal(t, call[int](t, m, "sound", nil), 42)
	})
}

type panickingStream struct{}

func (panickingStream) Read([]byte) (int, error)  { panic("no reading") }
func (panickingStream) Write([]byte) (int, error) { panic("no writing") }

// Under a context that can be cancelled, another goroutine does the reading.
func TestAGrantsPanicIsTheHostsFault(t *testing.T) {
	config := failing(vm.Config{Stdin: panickingStream{}, Stdout: panickingStream{}})
	onEngines(t, config, func(t *testing.T, config vm.Config) {
		for _, ctx := range []context.Context{context.Background(), t.Context()} {
			for function, cause := range map[string]string{"ask": "no reading", "tell": "no writing"} {
				err := start(t, failuresProgram(), config).Call(ctx, nil, function, nil)
				fails(t, err, "of the host panicked")
				fails(t, err, cause)
				equal(t, errors.Is(err, vm.ErrInternal), false)
			}
		}
	})
}
