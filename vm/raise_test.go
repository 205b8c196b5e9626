package vm_test

import (
	"errors"
	"fmt"
	"io/fs"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

var hostErrors = script(`
val direct : int -> unit
val reflected : int list -> unit
val checked : unit -> (unit, string) result`, `
let direct () = Host.direct 0
let reflected () = Host.reflected []
let checked () = Host.checked ()
let own () : unit = List.assoc 1 []
let saved = ref Exit
let save () = try direct () with e -> saved := e
let replay () : unit = raise !saved
`)

func failingWith(err error) vm.Config {
	return vm.Config{Functions: map[string]any{
		"Not_found": fs.ErrNotExist,
		"direct":    func(int) error { return err },
		"reflected": func([]int) error { return err },
		"checked":   func() error { return err },
	}}
}

func TestANilPointerAsAnErrorIsTheHostsMistake(t *testing.T) {
	var noPath *fs.PathError
	for _, mistake := range []error{noPath, fmt.Errorf("wrapped: %w", noPath), (*vm.Exception)(nil), (*vm.ExitError)(nil)} {
		onMachines(t, hostErrors(), failingWith(mistake), func(t *testing.T, m *vm.Machine) {
			for _, name := range []string{"direct", "reflected", "checked"} {
				fails(t, m.Call(t.Context(), new(struct{}), name, nil), fmt.Sprintf("panic: in a method of the error %T", mistake))
			}
		})
	}
}

func TestAnExceptionDoesNotTakeTheCauseOfAnEarlierCall(t *testing.T) {
	cause := fmt.Errorf("ada's basket: %w", fs.ErrNotExist)
	onMachines(t, hostErrors(), failingWith(cause), func(t *testing.T, m *vm.Machine) {
		equal(t, errors.Unwrap(m.Call(t.Context(), nil, "direct", nil)), cause)
		equal(t, errors.Unwrap(m.Call(t.Context(), nil, "own", nil)), fs.ErrNotExist)
	})
}

func TestAFailureThatMLKeepsStillHasItsCause(t *testing.T) {
	onMachines(t, hostErrors(), failingWith(fs.ErrClosed), func(t *testing.T, m *vm.Machine) {
		succeed(t, m.Call(t.Context(), nil, "save", nil))
		equal(t, errors.Unwrap(m.Call(t.Context(), nil, "replay", nil)), fs.ErrClosed)
	})
}
