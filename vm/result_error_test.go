package vm_test

import (
	"errors"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

var refusals = script("", `
let refuse size : (int, string) result = Error (String.make size 'x')
let id x = x
`)

func refusal(t *testing.T, m *vm.Machine, size int) *vm.ResultError {
	t.Helper()
	err := m.Call(t.Context(), new(int), "refuse", size)
	failure, isResult := errors.AsType[*vm.ResultError](err)
	if !isResult {
		t.Fatal(err)
	}
	return failure
}

func TestDroppedResultErrorsDoNotFillTheHeap(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	onMachines(t, refusals(), vm.Config{MaxHeap: 2 << 20}, func(t *testing.T, m *vm.Machine) {
		kept := refusal(t, m, 2)
		// Go's own collection frees this one, which is not enough.
		_ = refusal(t, m, 1)
		runtime.GC()
		for range 60 {
			_ = refusal(t, m, 100_000)
		}
		equal(t, kept.Value.String(), `"xx"`)
	})
}

func TestAReleasedResultErrorIsNotFreedAgain(t *testing.T) {
	m := start(t, refusals(), vm.Config{})
	call[int](t, m, "id", 0)
	refusal(t, m, 1).Value.Release()
	successor := call[*vm.Value](t, m, "id", "kept") // takes the same root
	runtime.GC()
	for range 200 {
		_ = refusal(t, m, 1)
	}
	equal(t, successor.String(), `"kept"`)
}
