package debugger_test

import (
	"testing"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
)

func TestOurBugIsAnInternalError(t *testing.T) {
	p := enginetest.PlantBug(buildText(t, "let collect n =\n  Gc.minor (); n\nlet () =\n  print_int (collect 1)\n"))
	expect(t, debug(t, p, "", "run"), "Stopped: internal error in omlvm", "at machine.(*Machine).recordField",
		`while running collect in file "main.ml", line 2`, "exited with status 2", "! Obj")
}

func TestABugInACommandIsAnInternalError(t *testing.T) {
	err := session.Guard(func() error { panic("BUG: planted") })
	expect(t, err.Error(), "internal error in omlvm: BUG: planted", "(failure_test.go:", "! Obj")
}

func TestMisuseOfObjIsTheProgramsFault(t *testing.T) {
	p := buildText(t, `let header = Bytes.make 8 '\255'
let () = Bytes.set_uint16_le header 0 Obj.string_tag
let endless : string = Obj.magic ((Obj.magic header : int) + 4)
let () =
  print_int ((Obj.magic 1 : int -> int) 2)
`)
	out := debug(t, p, "", "break 5", "run", "print endless", "continue")
	const fault, place = "the program used a value at the wrong type", "\nwhile running Main in file \"main.ml\", line 5"
	expect(t, out, "Error: "+fault, place, "Stopped: "+fault, place, "exited with status 2", "! internal")
}

func TestGraphOfAWrappedFunction(t *testing.T) {
	p := buildText(t, "type t = F of (int -> int) [@@unboxed]\nlet twice n = 2 * n\nlet wrapped = F twice\nlet () =\n  ignore (Sys.opaque_identity wrapped)\n")
	expect(t, debug(t, p, "", "break 5", "run", "graph wrapped f.dot"), "! Error")
	expect(t, read(t, "f.dot"), "fun twice")
}
