package prim

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
)

// A built file names opcodes by number and primitives by name, so the list is only
// ever added to, and by hand.
func TestReleasedNamesStay(t *testing.T) {
	const list = "testdata/released.txt"
	unlisted := map[string]bool{}
	for op := range code.OpCount {
		unlisted[fmt.Sprint("opcode ", int(op), " ", op)] = true
	}
	for _, name := range primitiveNames() {
		primitive, _ := Lookup(name)
		unlisted[fmt.Sprint("primitive ", name, " ", primitive.Arity)] = true
	}
	text, err := os.ReadFile(list)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(strings.TrimSpace(string(text)), "\n") {
		if !unlisted[line] {
			t.Errorf("built files need %s", line)
		}
		delete(unlisted, line)
	}
	for line := range unlisted {
		t.Errorf("add to %s: %s", list, line)
	}
}

func primitiveNames() (names []string) {
	for _, family := range families() {
		for _, e := range family {
			names = append(names, e.name)
		}
	}
	for _, e := range unaryFunctions {
		names = append(names, "float_"+e.name)
	}
	for _, e := range binaryFunctions {
		names = append(names, "float_"+e.name)
	}
	return names
}
