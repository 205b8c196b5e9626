package interp

import (
	"testing"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// The masks and the checks of indices are tested for both engines, in package confinement.

func TestOldBlocksKeepTheYoungOnesStoredInThem(t *testing.T) {
	const prelude = `
		class c = object val mutable v = [0] method set x = v <- x method get = v end
		let r = ref [0] and a = [| [0] |] and o = new c
		let set_any a x = a.(0) <- x
		let check write read =
		  Gc.full_major ();
		  write (Sys.opaque_identity 7);
		  Gc.minor ();
		  for _ = 1 to 100 do ignore (Sys.opaque_identity (Array.make 3 (-1))) done;
		  print_int (List.hd (read ()))
		let () = check `
	for name, accessors := range map[string]string{
		"field":       "(fun n -> r := [n]) (fun () -> !r)",
		"element":     "(fun n -> a.(0) <- [n]) (fun () -> a.(0))",
		"any element": "(fun n -> set_any a [n]) (fun () -> a.(0))",
		"variable":    "(fun n -> o#set [n]) (fun () -> o#get)",
	} {
		m, out := load(t, prelude+accessors, machine.Config{})
		if err := m.Run(); err != nil || out.String() != "7" {
			t.Errorf("%s: read %q, with error %v", name, out, err)
		}
	}
}

// The hot loop, and not assist, makes every call here but the first.
func TestHotCallsCheckForRoomOnTheStack(t *testing.T) {
	for name, definition := range map[string]string{
		"known call": "let rec down n = if n = 0 then 0 else 1 + down (n - 1)",
		"closure":    "let self = ref abs let down n = if n = 0 then 0 else 1 + !self (n - 1) let () = self := down",
		"send":       "let rec go o n = if n = 0 then 0 else 1 + o#m (n - 1) let o = object (s) method m n : int = go s n end let down = go o",
	} {
		m, out := load(t, definition+`
			let attempt n = try string_of_int (down n) with Stack_overflow -> "overflow"
			let () = print_string (attempt 1000 ^ " " ^ attempt 100_000)`, machine.Config{Limits: machine.Limits{Stack: 1 << 18}})
		if err := m.Run(); err != nil || out.String() != "1000 overflow" {
			t.Errorf("%s: printed %q, with error %v", name, out, err)
		}
	}
}

// The hot loop also declines a linked call when a sample is due. Other machines may be reading it.
func TestALinkedCallIsNeverWritten(t *testing.T) {
	m, _ := load(t, "let f x = x", machine.Config{})
	e := m.Engine.(*Engine)
	callee := m.Tables.InstanceFor(0, nil)
	link := new(instr).address()
	call := instr{op: opTailKnown, n: 1, c: callee.Number, d: callee.Function.Arity, k: link}
	err := m.Protect(func() {
		task := e.openTask()
		defer e.closeTask()
		task.Start(m.NewClosure(callee), make(machine.Args, call.d))
		task.ip = &call
		task.call()
	})
	if err != nil || call.k != link {
		t.Errorf("the link went from %#x to %#x, with error %v", link, call.k, err)
	}
}
