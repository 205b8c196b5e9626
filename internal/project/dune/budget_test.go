package dune

import (
	"fmt"
	"strings"
	"testing"
)

func TestVariablesThatMultiplyMeetTheBudget(t *testing.T) {
	flags := strings.Repeat("%{read:long}", 1000)
	unpack(t, "-- dune-project --\n-- long --\n"+strings.Repeat("x", 1<<20)+"\n-- dune --\n(library (name a) (flags \""+flags+"\"))\n")
	_, faults := open(t, ".").Groups()
	if len(faults) != 1 || !strings.Contains(faults[0].Error(), `File "dune", line 1`) || !strings.Contains(faults[0].Error(), "budget") {
		t.Errorf("got %.300v", faults)
	}
}

func TestAConditionIsJudgedOnce(t *testing.T) {
	const libraries = 60
	text := "-- dune-project --\n-- dune --\n(library (name l0) (modules))\n"
	for i := range libraries {
		const stanza = "(library (name l%d) (modules) (enabled_if (and %%{lib-available:l%d} %%{lib-available:l%[2]d})))\n"
		text += fmt.Sprintf(stanza, i+1, i)
	}
	unpack(t, text)
	if groups, faults := open(t, ".").Groups(); len(groups) != libraries+1 || len(faults) > 0 {
		t.Errorf("got %d groups and %.300v", len(groups), faults)
	}
}
