package native

import (
	"regexp"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

func TestALoopOverAMatrixFindsItsRowsOnce(t *testing.T) {
	for name, source := range map[string]string{
		"parameters": `let hot a b i = for j = 1 to 98 do b.(i).(j) <- a.(i - 1).(j) +. a.(i).(j + 1) done
			let m = Array.make_matrix 9 100 1. let work i = (Sys.opaque_identity hot) m m i`,
		"globals": `let m = Array.make_matrix 9 100 1
			let hot i = for j = 0 to 99 do if m.(i).(j) < m.(0).(j) + 5 then m.(i).(j) <- j done
			let work i = (Sys.opaque_identity hot) i`,
		"captures and strings": `let m = Array.init 9 (fun _ -> Bytes.make 100 'a')
			let work i = let hot () = for j = 1 to 99 do Bytes.set m.(i) j (Bytes.get m.(i - 1) j) done in
			  (Sys.opaque_identity hot) ()`,
	} {
		code := loopsIn(likelyCode(t, source+"\nlet () = for i = 1 to 200 do work (1 + i land 7) done", `(work\.)?hot`))
		findsRows := regexp.MustCompile(`load_bound|v\d+ = load|(load|store)_\w+ (\[1\] )?v`)
		if findsRows.MatchString(code) || !strings.Contains(code, "implied_check") {
			t.Errorf("%s: want only elements read, by their addresses, in:\n%s", name, code)
		}
	}
}

// Each program has a hot loop that is wrong if a value is moved out of it, or reached by an
// address, where it must not be.
func TestLoopsSeeWhatChanges(t *testing.T) {
	const prelude = `
		external hide : 'a -> 'a = "%opaque"
		let matrix () = Array.init 4 (fun i -> Array.init 20 (fun j -> 100 * i + j))
	`
	for _, c := range []struct{ name, source string }{
		{"a row that is replaced", `
			let sum (m : int array array) (same : int array array) i =
			  let s = ref 0 in for j = 0 to 19 do s := !s + m.(i).(j); same.(i) <- same.(j land 3) done; !s
			let work n = let m = matrix () in (hide sum) m m (n land 3)`},
		{"a row that an inner loop replaces", `
			let sum (m : int array array) i =
			  let s = ref 0 in for j = 0 to 19 do s := !s + m.(i).(j); for k = 0 to 1 do m.(i) <- m.((j + k) land 3) done done; !s
			let work n = (hide sum) (matrix ()) (n land 3)`},
		{"a row that a rare call replaces", `
			let sum (m : int array array) f n =
			  let s = ref 0 in for j = 0 to 19 do s := !s + m.(1).(j); if n > 150 && j = 5 then f () done; !s
			let work n = let m = matrix () in (hide sum) m (fun () -> m.(1) <- m.(2)) n`},
		{"a row that a primitive replaces", `
			let sum (m : int array array) n =
			  let s = ref 0 in for j = 0 to 19 do s := !s + m.(1).(j); if n > 150 && j = 5 then Array.blit m 2 m 1 1 done; !s
			let work n = (hide sum) (matrix ()) n`},
		{"a field that is replaced among many stores", `
			type r = { mutable a : int array; mutable b : int array }
			let sum r (m : int array array) =
			  let s = ref 0 in
			  for j = 0 to 19 do s := !s + r.a.(j); ` + strings.Repeat("r.b <- m.(0); ", 30) + `r.a <- m.(j land 3) done; !s
			let work _ = let m = matrix () in (hide sum) { a = m.(1); b = [||] } m`},
		{"an element that the loop writes", `
			let sum (a : int array) (same : int array) i = for j = 0 to 19 do same.(j) <- a.(i) + 1 done; a.(19)
			let work n = let a = Array.make 20 0 in (hide sum) a a (n mod 20)`},
		{"an element that is written among many stores", `
			type r = { mutable a : int; mutable b : int }
			let sum (a : int array) r same = for j = 0 to 19 do ` + strings.Repeat("r.b <- j; ", 30) + `same := a.(0) + 1 done; a.(0)
			let work n = let a = [| n |] in (hide sum) a { a = 0; b = 0 } (Obj.magic a)`},
		{"an option that becomes None", `
			let sum (a : int array option array) i =
			  let s = ref 0 in for j = 0 to 19 do (match a.(i) with Some r -> s := !s + r.(j) | None -> ()); if j > 9 then a.(i) <- None done; !s
			let work n = (hide sum) (Array.map Option.some (matrix ())) (n land 3)`},
		{"a tag that forcing changes", `
			let sum l = let s = ref 0 in for _ = 0 to 19 do s := !s + Lazy.force l done; !s
			let work n = (hide sum) (lazy (n + 1))`},
		{"a row that is out of bounds and never read", `
			let sum (m : int array array) i reads =
			  let s = ref [] in for j = 0 to 19 do s := j :: !s; if reads then s := m.(i).(j) :: !s done; List.length !s
			let work n = if n < 100 then (hide sum) (matrix ()) 1 true else (hide sum) (matrix ()) (n - 96) false`},
		{"a field that a value lacks", `
			type _ kind = Rows : (int * int * int array) kind | Other : 'a kind
			let sum : type a. a kind -> a -> int = fun kind x ->
			  let s = ref [] in
			  for j = 0 to 19 do s := j :: !s; match kind with Rows -> let _, _, r = x in s := r.(j) :: !s | Other -> () done;
			  List.length !s
			let work n =
			  if n < 100 then (hide sum) Rows (0, 0, (matrix ()).(1)) else
			  match n mod 3 with
			  | 0 -> (hide sum) Other (String.make 40 'h')
			  | 1 -> let pair = hide (n, n) in ignore (hide (n, n, n)); (hide sum) Other pair
			  | _ -> (hide sum) Other (4 * n)`},
		{"a field of an integer whose bits lead into a block", `
			type _ kind = Rows : (int * int array) kind | Other : 'a kind
			let sum : type a. a kind -> a -> int = fun kind x ->
			  let s = ref [] in
			  for j = 0 to 19 do s := j :: !s; match kind with Rows -> s := (snd x).(j) :: !s | Other -> () done;
			  List.length !s
			let forged = let b = Bytes.make 24 'h' in Bytes.set_int64_le b 0 0x20000L; b
			let work n =
			  if n < 100 then (hide sum) Rows (0, (matrix ()).(1))
			  else (hide sum) Other ((Obj.magic forged lor 0) + 4)`},
		{"an array that moves while the loop allocates", `
			let fill (a : int array) = for j = 0 to 19 do a.(j) <- j; ignore (hide (j, j)) done
			let work n = let a = Array.make 20 0 in (hide fill) a; Array.fold_left (+) n a`},
		{"an array that moves while the loop catches", `
			let fill (a : int array) = for j = 0 to 39 do try a.(j land 19) <- j; a.(j) <- j with Invalid_argument _ -> () done
			let work n = let a = Array.make 20 0 in (hide fill) a; Array.fold_left (+) n a`},
	} {
		t.Run(c.name, func(t *testing.T) {
			source := prelude + c.source + "\nlet () = for n = 0 to 199 do print_int (work n); print_char ' ' done"
			expectAtEachWarmUp(t, source, interpret(t, compileSource(t, source), machine.Limits{}).output)
		})
	}
}

func TestALoopSeesTheWorkOfAFinaliser(t *testing.T) {
	sameWhenHot(t, `
		let wait (m : int array array) i = while m.(i).(i) = 0 do ignore (Sys.opaque_identity (i, i)) done
		let () = for _ = 1 to 3 do
		  let m = [| [| 0 |] |] in
		  Gc.finalise_last (fun () -> m.(0) <- [| 1 |]) (ref m);
		  Sys.opaque_identity wait m 0
		done`)
}

// The row's check and the element's are made as one. A failure must still come after the
// stores before it, and name the right place.
func TestFailuresInAMatrixKeepTheirOrderAndPlace(t *testing.T) {
	got := sameWhenHot(t, `
		let () = Printexc.record_backtrace true
		let copy (a : int array array) (b : int array) i last =
		  for j = 0 to last do
		    b.(j) <- -1;
		    b.(j) <- a.(i)
		      .(j)
		  done
		let rows = [| Array.make 20 1; [||]; Array.make 9 2 |]
		let run i last =
		  let b = Array.make 30 0 in
		  try Sys.opaque_identity copy rows b i last with Invalid_argument _ ->
		    Printexc.print_backtrace stdout; Array.iter print_int b
		let () = for _ = 1 to 100 do run 0 19 done; run 0 20; run 1 9; run 2 9; run 3 9; run (-1) 9; run max_int 9`)
	if failures := strings.Count(got, "Raised"); failures != 6 {
		t.Errorf("got %d failures, want 6:\n%s", failures, got)
	}
}

// The loops read by address, with only the bounds check to keep them within the heap.
func TestAForgedLengthLeadsNoLoopOutOfTheHeap(t *testing.T) {
	p := compileSource(t, `
		let words (a : int array) step = let s = ref 0 in for j = 0 to 99 do s := !s + a.(j * step) done; !s
		let bytes a step = let s = ref 0 in for j = 0 to 99 do s := !s + Char.code a.[j * step] done; !s
		let forge block f =
		  let header : bytes = Obj.magic block in
		  for _ = 1 to 100 do ignore (f block 1) done;
		  for shift = 10 to 40 do
		    Bytes.unsafe_set header (-1) '\127';
		    let stopped = try ignore (f block (1 lsl shift)); false with Invalid_argument _ -> true in
		    Bytes.unsafe_set header (-1) '\000';
		    if shift = 40 then print_string (string_of_bool stopped)
		  done
		let () =
		  forge (Array.make 100 0) (Sys.opaque_identity words);
		  forge (String.make 100 'a') (Sys.opaque_identity bytes)`)
	if got := run(t, p, machine.Config{NewEngine: Options{WarmUp: 20}.New}); got != (outcome{output: "truetrue"}) {
		t.Errorf("got %+v, want both loops stopped at the end of the heap", got)
	}
}

// Using the index as a block masks it in its register, which is the copy that the check sees. In
// poke, the position was found before that. In reload, an exit to Go brings back another copy.
func TestAnIndexThatPassesForABlockLeadsNoLoopOutOfTheHeap(t *testing.T) {
	p := compileSource(t, `
		let poke b i = for _ = 0 to 99 do (Obj.magic i : int ref) := 0; Bytes.set b i 'x' done
		let reload (a : float array) i =
		  Gc.minor ();
		  for j = 0 to 99 do
		    if j >= 0 then (Obj.magic i : int ref) := 0;
		    a.(i) <- sin (a.(i) +. 1e300)
		  done
		let forge f block =
		  for _ = 1 to 100 do f block 0 done;
		  for shift = 30 to 50 do try f block (1 lsl shift) with Invalid_argument _ -> () done
		let () =
		  forge (Sys.opaque_identity poke) (Bytes.make 100 'a');
		  forge (Sys.opaque_identity reload) (Array.make 100 0.);
		  print_string "confined"`)
	if got := run(t, p, machine.Config{NewEngine: Options{WarmUp: 20}.New}); got != (outcome{output: "confined"}) {
		t.Errorf("got %+v", got)
	}
}

// The first loop leaves the remembered set half full, so that the next safe point would collect.
func TestALoopThatHoldsAnAddressDoesNotCollect(t *testing.T) {
	sameWhenHot(t, `
		let count (a : int array) n = for j = 0 to n do a.(j land 15) <- a.(j land 15) + 1 done
		let old = Array.make 300_000 []
		let () = for round = 1 to 12 do
		  Gc.minor ();
		  let a = Array.make 16 0 in
		  Array.fill old 0 (round * 25_000) [round];
		  Sys.opaque_identity count a 300_000;
		  print_int a.(3)
		done`)
}
