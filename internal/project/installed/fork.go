package installed

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/plan"
)

// sequentialRunner asks OUnit, by the variable that it documents, to run tests in its own process.
const sequentialRunner = `let () =
  if Sys.getenv_opt "OUNIT_RUNNER" = None then
    try Unix.putenv "OUNIT_RUNNER" "sequential" with Unix.Unix_error _ -> ()
`

// avoidFork keeps OUnit from choosing its default runner, which needs Unix.fork. The choice is
// made by a unit of the program, so that it holds however the program is run.
func avoidFork(library *plan.Group) {
	if slices.ContainsFunc(library.Units, func(u *plan.Unit) bool { return u.Name == "OUnitRunnerProcesses" }) {
		choice := &plan.Unit{Name: "Omlvm_ounit_runner", Text: sequentialRunner}
		library.Requires = append(library.Requires, &plan.Group{Name: library.Name, Units: []*plan.Unit{choice}, Silent: true, LinkAll: true})
	}
}
