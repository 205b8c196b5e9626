package vm_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/omlvm/omlvm/vm"
)

// The ban cannot be lifted, so the test runs itself in a process of its own.
func TestAutoInterpretsWhereExecutableMemoryIsForbidden(t *testing.T) {
	const inChild = "OMLVM_TEST_FORBID_EXECUTION"
	if os.Getenv(inChild) == "" {
		child := exec.Command(os.Args[0], "-test.v", "-test.run", t.Name())
		child.Env = append(os.Environ(), inChild+"=1")
		if output, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		} else if strings.Contains(string(output), "--- SKIP") {
			t.Skipf("%s", output)
		}
		return
	}
	if err := unix.Prctl(unix.PR_SET_MDWE, unix.PR_MDWE_REFUSE_EXEC_GAIN, 0, 0, 0); err != nil {
		t.Skip("this kernel cannot forbid executable memory:", err)
	}
	m := start(t, conversions(), vm.Config{})
	equal(t, m.Stats().Engine, vm.Interp)
	equal(t, call[int](t, m, "Inner.+++", 1, 2), 3)
	_, err := vm.New(conversions(), vm.Config{Engine: vm.Native})
	fails(t, err, "the native engine is not available")
}
