package native

import (
	"fmt"
	"strings"
	"testing"
)

// collecting defines fresh, which makes a young block that cannot be optimised away, and
// collect, which moves the young blocks and overwrites the place where they were.
const collecting = `
	let fresh n = Sys.opaque_identity [n; n + 1]
	let is n l = l = [n; n + 1]
	let collect () = Gc.minor (); for i = 1 to 40 do ignore (fresh (-i)) done
	let count_wrong test =
	  let wrong = ref 0 in
	  for n = 1 to 100 do if not (test n) then incr wrong done;
	  print_int !wrong
`

// The barrier skips a field that holds a young block, as already remembered. An integer
// may have the bits of one, so each kind of store meets each kind of old contents.
func TestWriteBarrier(t *testing.T) {
	for name, place := range map[string]string{
		"field":            `let make x = ref x let get r = !r let set r x = r := x`,
		"element":          `let i = Array.length Sys.argv + 1 let make x = Array.make 5 x let get a = a.(i) let set a x = a.(i) <- x`,
		"constant element": `let make x = Array.make 5 x let get a = a.(2) let set a x = a.(2) <- x`,
		"variable": `let make x = object val mutable v : Obj.t = x method get = v method set x = v <- x end
			let get o = o#get let set o x = o#set x`,
	} {
		t.Run(name, func(t *testing.T) {
			expectAtEachWarmUp(t, collecting+place+`
				let before = Obj.[| repr 0; repr max_int; repr (-1); repr (1 lsl 40); repr "constant"; repr (fresh 0) |]
				let () = count_wrong (fun n ->
				  let place = Sys.opaque_identity (make before.(n mod 6)) in
				  collect ();
				  if n mod 7 = 0 then set place (Obj.repr (fresh 0));
				  set place (Obj.repr (fresh n));
				  collect ();
				  is n (Obj.obj (get place)))`, "0")
		})
	}
}

// Young blocks are live across each kind of site that may collect. A few of them are in
// registers there, and many are in their homes.
func TestStackMapsHoldEveryRoot(t *testing.T) {
	for name, site := range map[string]string{
		"call":       `collect ()`,
		"allocation": `for i = 1 to 3000 do kept := Some i done`,
		"loop":       `for i = 0 to Array.length table - 1 do table.(i) <- x0 done`, // which fills the remembered set
		"primitive":  `Gc.minor ()`,
		"operands":   `kept := Some (List.length (Array.make 300 x0).(299))`,
		"shortcut":   `for _ = 1 to 20 do kept := Some (String.length (text ^ text)) done`,
		"raise":      `try if n > 0 then (collect (); raise Exit) with Exit -> ()`,
		"check":      `try kept := Some (Char.code text.[n + 1000]) with Invalid_argument _ -> ()`,
		"cells":      `let r = ref x0 in try r := fresh n; collect (); raise Exit with Exit -> assert (is n !r)`,
	} {
		for _, count := range []int{2, 20} {
			var made, checked strings.Builder
			for i := range count {
				fmt.Fprintf(&made, "let x%d = fresh (n + %d) in ", i, i)
				fmt.Fprintf(&checked, "is (n + %d) x%d && ", i, i)
			}
			t.Run(fmt.Sprint(name, "/", count), func(t *testing.T) {
				expectAtEachWarmUp(t, collecting+`
					let kept = ref (Some 0) let table = Array.make 100_000 [0] let text = String.make 400 'x'
					let () = count_wrong (fun n -> `+made.String()+`
					  if n mod 10 = 0 || n < 3 then (`+site+`); `+checked.String()+` true)`, "0")
			})
		}
	}
}

// Optimised code names a finished top-level value by a root, which must follow the block
// through minor and major collections.
func TestConstantsOfCodeFollowTheirBlocks(t *testing.T) {
	expectAtEachWarmUp(t, collecting+`
		let garbage = ref (Array.init 500 fresh)
		let () = collect ()
		let cell = ref (fresh 0)
		let swap n = let old = !cell in cell := fresh n; old
		let () = count_wrong (fun n ->
		  if n = 70 then collect ();
		  if n = 90 then (garbage := [||]; Gc.compact (); collect ());
		  is (n - 1) (swap n) && is n !(Sys.opaque_identity cell))`, "0")
}

// A minor collection stops at a frame that it has scanned before. A frame that has run
// since, and taken a young block, must be scanned again.
func TestFramesThatRunAgainAreScannedAgain(t *testing.T) {
	expectAtEachWarmUp(t, collecting+`
		let rec dive n =
		  if n = 0 then (collect (); 0) else
		  let before = fresh n in
		  let wrong = dive (n - 1) in
		  let after = fresh (-n) in
		  let also = if n mod 9 = 0 then shallow 20 else 0 in
		  wrong + also + (if is n before && is (-n) after then 0 else 1)
		and shallow n = if n = 0 then (collect (); 0) else shallow (n - 1) land 1
		let () = print_int (dive 300 + dive 300)`, "0")
}
