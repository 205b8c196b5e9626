package lookout_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
)

// Whichever units are too large to compile, the program gives the same results.
func TestUnitsThatTakeTooMuchMemoryAreEvaluated(t *testing.T) {
	if !native.Supported {
		t.Skip("there is no native engine")
	}
	p := shape{source: varied}.compile(t)
	run := func(newEngine func(*machine.Machine) (machine.Engine, error)) (total int64) {
		m := load(t, p, machine.Config{NewEngine: newEngine})
		defer m.Close()
		succeed(t, m.Run())
		for x := range int64(20) {
			result, _ := m.callWithin(t, &countdown{looks: 1 << 30}, x)
			total += result
		}
		return total
	}
	want := run(interp.New)
	for _, warmUp := range []int{1, 5} {
		for _, limit := range []int64{200 << 10, 800 << 10, 1200 << 10, 0} {
			if got := run(native.Options{WarmUp: warmUp, CompilerBytes: limit, Check: true}.New); got != want {
				t.Errorf("warm-up %d, limit %d: got %d, want %d", warmUp, limit, got, want)
			}
		}
	}
	var dump bytes.Buffer
	run(native.Options{WarmUp: 5, CompilerBytes: 200 << 10, Dump: &dump}.New)
	for line := range strings.Lines(dump.String()) {
		isCode := strings.Contains(line, "as code")
		if isCode && strings.Contains(line, `large"`) && !strings.Contains(line, "forwarder") {
			t.Errorf("it was compiled: %s", line)
		}
	}
	if !strings.Contains(dump.String(), "forwarder") {
		t.Error("no variant has needed a forwarder")
	}
}
