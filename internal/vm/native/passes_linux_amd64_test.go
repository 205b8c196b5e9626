package native

import "testing"

// Each program is wrong if a pass applies where it must not. Package ssa tests the same
// conditions on graphs.
func TestPassesKeepTheMeaningOfHotCode(t *testing.T) {
	for _, c := range []struct{ name, source string }{
		{"prune keeps a check whose result is unused", `
			let table = [| 1; 2 |]
			let test n = match ignore table.(n / 40); ignore (1 / (70 - n)) with
			  | () -> n < 80 && n <> 70
			  | exception Invalid_argument _ -> n >= 80
			  | exception Division_by_zero -> n = 70`},
		{"prune leaves Tagged a phi that a block reaches late", `
			let test n =
			  let a = ref [] and b = ref [] and c = ref [] in
			  for i = 1 to 4 do a := !b; b := !c; c := fresh n; collect () done;
			  is n !a`},
		{"unbox returns a value that is no float as it came", `
			let pick c x y = if c then x else Obj.repr (y +. 1.)
			let test n =
			  let x = if n land 2 = 0 then Obj.repr n else Obj.repr (fresh n) in
			  let r = pick (n land 1 = 0) x (float n) in
			  if n land 1 = 0 then r == x else Obj.obj r = float n +. 1.`},
		{"unbox keeps floats and boxed integers apart", `
			let pick n = if n land 1 = 0 then Obj.repr (float n +. 0.5) else Obj.repr (Int64.of_int n)
			let test n = Sys.opaque_identity (pick n) = if n land 1 = 0 then Obj.repr (float n +. 0.5) else Obj.repr (Int64.of_int n)`},
		{"hoist leaves the length of an array that changes", `
			let rows = Array.init 9 (fun i -> Array.make i 0)
			let test _ =
			  let row = ref rows.(0) and sum = ref 0 in
			  for i = 1 to 8 do sum := !sum + Array.length !row; row := rows.(i) done;
			  !sum = 28`},
		{"hoist leaves a field that the loop writes", `
			type r = { mutable x : float }
			let sum a b = let s = ref 0. in for _ = 1 to 4 do s := !s +. a.x; b.x <- b.x +. 1. done; !s
			let test _ = let r = Sys.opaque_identity { x = 0. } in sum r r = 6.`},
		{"hoist does not harm an integer that the loop never reads as a block", `
			type _ kind = Text : string kind | Number : int kind
			let size : type a. a kind -> a -> int = fun kind x ->
			  let s = ref 0 in
			  for _ = 1 to 5 do match kind with Text -> s := !s + String.length x | Number -> s := !s + x done;
			  !s
			let test n = if n mod 10 = 0 then Sys.opaque_identity size Number (-n) = -5 * n else Sys.opaque_identity size Text "abc" = 15`},
		{"absorb leaves an object that its initialiser passes on", `
			let seen = ref 0
			class base n = object (self) val a = n + 1 method a = a initializer seen := (Sys.opaque_identity self)#a end
			class derived n = object inherit base n val b = fresh n method b = b end
			let test n = let o = new derived n in collect (); !seen = n + 1 && is n o#b`},
		{"absorb leaves closures that hold each other", `
			let make n = let rec even k = if k = 0 then n else odd (k - 1) and odd k = if k = 0 then -n else even (k - 1) in even, odd
			let test n = let even, odd = Sys.opaque_identity (make n) in collect (); even 4 = n && odd 4 = -n`},
		{"sink does not move a block into a loop", `
			let all = ref []
			let test n =
			  let cell = Array.make 0 0, ref n in
			  all := [];
			  for i = 1 to 3 do if n mod 10 = 0 && i < 3 then all := cell :: !all done;
			  match !all with [a; b] -> a == b && snd a == snd b | _ -> n mod 10 <> 0`},
		{"sink does not copy a block for two paths", `
			let first = ref (ref 0) and second = ref (ref 0)
			let test n =
			  let cell = ref n in
			  if n mod 5 = 0 then first := cell;
			  if n mod 10 = 0 then second := cell;
			  (!first == !second) = (n >= 10 && n mod 10 < 5)`},
		{"sink keeps the fields that a block was made with", `
			let source = ref 0 and kept = ref (0, 0)
			let test n =
			  source := n;
			  let pair = !source, 1 in
			  source := -1;
			  n mod 10 <> 0 || (kept := pair; fst !(Sys.opaque_identity kept) = n)`},
	} {
		t.Run(c.name, func(t *testing.T) {
			expectAtEachWarmUp(t, collecting+c.source+"\nlet () = count_wrong test", "0")
		})
	}
}
