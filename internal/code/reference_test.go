package code

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write the table of instructions in the docs again")

func TestReferenceIsCurrent(t *testing.T) {
	const page, heading = "../../docs/bytecode.md", "| | Instruction | Stack | Meaning |\n|---|---|---|---|\n"
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	prose, _, _ := strings.Cut(string(text), heading)
	want := prose + heading
	for op := range OpCount {
		info := op.Info()
		if info.Name == "" || info.Meaning == "" {
			t.Errorf("opcode %d is not described", op)
		}
		operands := strings.Repeat(" A", min(int(info.A), 1)) + strings.Repeat(" B", min(int(info.B), 1))
		want += fmt.Sprintf("| %d | `%s%s` | `%s` | %s |\n", op, info.Name, operands, info.Stack, info.Meaning)
	}
	if *update {
		err = os.WriteFile(page, []byte(want), 0o666)
	} else if string(text) != want {
		t.Errorf("%s is stale: run go generate ./...", page)
	}
	if err != nil {
		t.Fatal(err)
	}
}
