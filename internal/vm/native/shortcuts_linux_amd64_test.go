package native

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// shortcutPrelude gives a test "each", which runs its cases twice, so that the last time is hot.
const shortcutPrelude = `
	let opaque = Sys.opaque_identity
	let each cases f = for _ = 1 to 2 do List.iter f cases done
	let upto n = List.init (n + 1) Fun.id
	let text n = String.init n (fun i -> Char.chr (33 + i mod 211))
	let show x = print_endline (Digest.to_hex (Digest.string (Marshal.to_string x [No_sharing])))
`

// expectMachinesAnswers checks that hot code prints what the interpreter does, which leaves
// every case to the machine.
func expectMachinesAnswers(t *testing.T, source string) {
	t.Helper()
	p := compileSource(t, shortcutPrelude+source)
	want := interpret(t, p, machine.Limits{})
	if want.err != nil || want.output == "" {
		t.Fatalf("the interpreter gives %.300v", want)
	}
	for _, options := range []Options{{WarmUp: 1}, {WarmUp: 5}, {WarmUp: 1, Baseline: true}} {
		got := run(t, p, machine.Config{NewEngine: options.New})
		if got != want {
			t.Errorf("%+v: error %v, output:\n%.1500s", options, got.err, cmp.Diff(want.output, got.output))
		}
	}
}

func TestShortcutsMakeNoExit(t *testing.T) {
	for primitive, expression := range map[string]string{
		"bytes_create":       `Bytes.create n`,
		"bytes_sub":          `String.sub s 1 n`,
		"bytes_concat":       `s ^ s`,
		"bytes_join":         `String.concat s [s; s]`,
		"bytes_blit":         `Bytes.blit b 0 b 1 n`,
		"bytes_fill":         `Bytes.fill b 1 n 'x'`,
		"bytes_index":        `String.contains s 'x'`,
		"bytes_escape":       `String.escaped "plain"`,
		"int64_swap_bytes":   `String.get_int64_be s 1`,
		"array_make":         `Array.make n s`,
		"array_create_float": `Array.create_float n`,
		"array_sub":          `Array.sub a 1 n`,
		"array_concat":       `Array.append a a`,
		"array_blit":         `Array.blit a 0 a 1 n`,
		"array_fill":         `Array.fill a 1 n s`,
		"int_to_string":      `string_of_int i`,
		"int_of_string":      `int_of_string "-123"`,
		"int64_of_string":    `Int64.of_string "123"`,
		"value_hash":         `Hashtbl.hash n + Hashtbl.hash (n, n) + Hashtbl.hash (s, [1.5], 2L, Exit, [| 0. |])`,
		"obj_tag":            `Obj.tag (Obj.repr s)`,
		"obj_dup":            `Obj.dup (Obj.repr a)`,
		"obj_new_block":      `Obj.new_block 3 n`,
	} {
		calls := countCalls(t, primitive, expression)
		if calls == 0 || calls > countedTurns/10 {
			t.Errorf("%s: %d calls of %s", expression, calls, primitive)
		}
	}
}

// The work of a shortcut is not counted as steps, so it must leave large jobs to the machine.
func TestShortcutsRefuseLargeJobs(t *testing.T) {
	for _, job := range [][2]string{
		{"bytes_create", `Bytes.create (2049 + n)`},
		{"bytes_concat", `long ^ long`},
		{"bytes_join", `String.concat "" [long; long]`},
		{"bytes_join", `String.concat "" parts`},
		{"bytes_index", `String.contains long 'x'`},
		{"bytes_escape", `String.escaped long`},
		{"array_make", `Array.make (257 + n) 0`},
		{"array_concat", `Array.append wide wide`},
		{"array_blit", `Array.blit wide 0 wide 1 (25 + n)`},
		{"array_fill", `Array.fill wide 0 (25 + n) s`},
		{"value_hash", `Hashtbl.hash long`},
		{"value_hash", `Hashtbl.hash_param 1000 10 floats`},
	} {
		if calls := countCalls(t, job[0], job[1]); calls < countedTurns {
			t.Errorf("%s: only %d calls of %s", job[1], calls, job[0])
		}
	}
}

const countedTurns = 1000

// countCalls evaluates an expression in a hot loop, and counts the machine's calls of a primitive.
func countCalls(t *testing.T, primitive, expression string) (calls int) {
	t.Helper()
	counting := func(name string) (machine.Primitive, bool) {
		found, ok := prim.Lookup(name)
		call := found.Call
		if name == primitive {
			found.Call = func(m *machine.Machine, a machine.Args) heap.Value {
				calls++
				return call(m, a)
			}
		}
		return found, ok
	}
	p := compileSource(t, fmt.Sprintf(`let opaque = Sys.opaque_identity
		let s = String.make 20 's' and long = String.make 1500 'l' and parts = List.init 65 (fun _ -> "")
		let b = Bytes.of_string s and a = Array.make 20 s and wide = Array.make 200 s and floats = Array.make 1000 0.
		let () = for i = 1 to %d do let n = i land 15 in ignore (opaque (%s)) done`, countedTurns, expression))
	m, err := machine.New(p, machine.Config{NewEngine: checked(Options{WarmUp: 5}.New), Primitives: counting})
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	if err := m.Run(); err != nil {
		t.Fatalf("%s: %v", expression, err)
	}
	return calls
}

// A shortcut leaves to the machine any range that is not within its block, so the engines
// agree even on calls that the library would never make.
func TestShortcutsCheckTheirRanges(t *testing.T) {
	const prelude = `
		external sub : bytes -> int -> int -> string = "bytes_sub"
		external blit : bytes -> int -> bytes -> int -> int -> unit = "bytes_blit"
		external fill : bytes -> int -> int -> char -> unit = "bytes_fill"
		external index : bytes -> int -> int -> char -> int = "bytes_index"
		external sub_array : int array -> int -> int -> int array = "array_sub"
		external blit_array : int array -> int -> int array -> int -> int -> unit = "array_blit"
		external fill_array : int array -> int -> int -> int -> unit = "array_fill"
		let letters n = Bytes.init n (fun i -> Char.chr (65 + i))
		let short = letters 10 and long = letters 40 and few = Array.init 10 succ and many = Array.init 40 succ
	`
	for _, call := range []string{
		`print_string (sub short start n)`,
		`blit short start long 0 n; print_bytes long`,
		`blit long 20 short start n; print_bytes short`,
		`fill short start n '.'; print_bytes short`,
		`print_int (index short start (start + n) 'J')`,
		`Array.iter print_int (sub_array few start n)`,
		`print_int (Array.length (sub_array [| few; Obj.magic long |].(start / 11) start n))`,
		`blit_array few start many 0 n; Array.iter print_int many`,
		`blit_array many 20 few start n; Array.iter print_int few`,
		`fill_array few start n 7; Array.iter print_int few`,
	} {
		for _, r := range []struct {
			start, n int
			valid    bool
		}{{0, 10, true}, {10, 0, true}, {1, 10, false}, {11, 1, false}, {-1, 2, false}, {2, -1, false}} {
			p := compileSource(t, fmt.Sprintf(`%s let f start n = %s
				let () = for _ = 1 to 30 do Sys.opaque_identity f 2 2 done; Sys.opaque_identity f (%d) (%d)`, prelude, call, r.start, r.n))
			want := interpret(t, p, machine.Limits{})
			got := run(t, p, machine.Config{NewEngine: Options{WarmUp: 1}.New})
			if r.valid && got.err != nil || (got.err == nil) != (want.err == nil) || got.output != want.output {
				t.Errorf("%s with %+v: got %+v, want %+v", call, r, got, want)
			}
		}
	}
}

// A block that claims to be huge passes any check of a range. Only the bound on a run then keeps
// a shortcut within the heap, and the machine finds the damage.
func TestShortcutsBoundTheirRuns(t *testing.T) {
	const prelude = `
		let forge block = Bytes.unsafe_set (Obj.magic block) (-2) '\001' (* adds 2^32 to its length *)
		let b = Bytes.make 16 'b' and ints = Array.make 2 0 and floats = Array.make 2 0.
		let opaque = Sys.opaque_identity
	`
	for _, call := range []string{
		`Bytes.fill b 0 n 'x'`, `Bytes.blit b 0 b 1 n`, `Array.fill ints 0 n 1`, `Array.blit floats 1 floats 0 n`,
		`Array.blit ints 1 ints 0 n`, `s ^ "."`, `String.concat "" [s]`, `Array.append ints ints`,
		`Obj.dup (Obj.repr ints)`, `String.compare (opaque s) s`, `Hashtbl.hash s`,
		`String.contains s 'y'`, `opaque floats = floats`,
	} {
		p := compileSource(t, fmt.Sprintf(`%s let f b (s : string) (ints : int array) (floats : float array) n = ignore (opaque (%s))
			let call n = opaque f b (Bytes.unsafe_to_string b) ints floats n
			let () = for _ = 1 to 30 do call 1 done; forge b; forge ints; forge floats; call (1 lsl 31)`, prelude, call))
		want := interpret(t, p, machine.Limits{Heap: 1 << 20})
		got := run(t, p, machine.Config{NewEngine: Options{WarmUp: 1}.New, Limits: machine.Limits{Heap: 1 << 20}})
		if want.err == nil || fmt.Sprint(got.err) != fmt.Sprint(want.err) {
			t.Errorf("%s: got %v, want %v", call, got.err, want.err)
		}
	}
}

func TestShortcutsLeaveLongComparisonsToTheStepLimit(t *testing.T) {
	for _, long := range []string{`let rec cycle = 0 :: cycle in cycle`, `Array.make 20_000 0.`} {
		p := compileSource(t, `let values = Obj.[| repr [0]; repr (`+long+`) |]
			let () = for i = 1 to 199 do let v = values.(i / 100) in assert (v = v) done`)
		got := run(t, p, machine.Config{NewEngine: Options{WarmUp: 1}.New, Limits: machine.Limits{Steps: 10_000}})
		if !got.stopped(machine.StepLimit) {
			t.Errorf("%s: got %v", long, got.err)
		}
	}
}

// The second part lies in free space, where it looks empty. The first is then copied over its
// header, and makes it huge.
func TestShortcutsBoundAPartThatGrows(t *testing.T) {
	p := compileSource(t, `
		let join forges =
		  let last = [Sys.opaque_identity ""] in
		  let parts = "\252\000\000\000\000\000\001\000" :: last in
		  Sys.opaque_identity parts |> ignore;
		  let newest = Sys.opaque_identity (Bytes.create 0) in
		  Obj.set_field (Obj.repr last) 0 (Obj.repr (Obj.magic newest + 8 * forges));
		  String.concat "" parts
		let () = for i = 1 to 31 do ignore (Sys.opaque_identity join (i / 31)) done`)
	got := run(t, p, machine.Config{NewEngine: Options{WarmUp: 1}.New, Limits: machine.Limits{Heap: 1 << 20}})
	if got.err == nil {
		t.Error("the part did not grow")
	}
}

// The sizes lie on both sides of each limit, and of each width that code copies at once.
func TestShortcutsOnStrings(t *testing.T) {
	expectMachinesAnswers(t, `
		let sizes = upto 34 @ [127; 128; 129; 136; 137; 256; 257; 1024; 1025; 2047; 2048; 2049; 100_000]
		let () = each sizes (fun n ->
		  let s = text n and longer = text (n + 40) in
		  let made = [String.make n 'x'; String.sub longer 3 n; s ^ "."; "." ^ s; s ^ s;
		              String.concat s []; String.concat s [""; ""]; String.concat "" [s; ""]; String.concat ", " [s; ""; s]] in
		  show made;
		  (* Comparing and hashing read the bytes that pad a string. *)
		  show (List.map (fun t -> Hashtbl.hash t, t = String.map Fun.id t) made);
		  [-17; -16; -9; -1; 0; 1; 9; 16; 17] |> List.iter (fun shift ->
		    let b = Bytes.of_string longer in
		    Bytes.blit b 20 b (20 + shift) n; show b);
		  let b = Bytes.make (n + 40) '\128' in
		  Bytes.fill b 5 n '\255'; show b;
		  let b = Bytes.make (n + 9) '\001' in
		  Bytes.set b n '\000';
		  show [Bytes.index_opt b '\000'; Bytes.index_opt b '\128'; Bytes.index_from_opt b (n + 1) '\000';
		        Bytes.index_opt (Bytes.sub b 0 n) '\000'; Bytes.index_from_opt b (n / 2) '\000'])
		let () = each [0; 1; 63; 64; 65] (fun n -> show (String.concat "-" (List.init n string_of_int)))`)
}

func TestShortcutsFindADifferenceAtEachPosition(t *testing.T) {
	expectMachinesAnswers(t, `
		let () = each (upto 100) (fun n ->
			let s = text n in
			let changed i = String.mapi (fun k c -> if k = i then '\255' else c) s in
			show (List.map (fun i -> compare s (changed i), changed i = s, changed i < s ^ "a") (upto n)))`)
}

func TestShortcutsOnArrays(t *testing.T) {
	expectMachinesAnswers(t, `
		let sizes = upto 5 @ [23; 24; 25; 128; 129; 255; 256; 257; 20_000]
		let check make n =
		  let a = Array.init n make and longer = Array.init (n + 8) make in
		  show [Array.make n (make 1); Array.make 3 (make n); Array.sub longer 3 n; Array.copy a; Array.append a a;
		        Array.concat [[||]; a; [||]]; Array.concat []; Obj.obj (Obj.dup (Obj.repr a))];
		  show (Array.make n (make 0) == [||]);
		  [-3; -1; 0; 1; 3] |> List.iter (fun shift ->
		    let b = Array.copy longer in
		    Array.blit b 4 b (4 + shift) n; show b);
		  Array.fill longer 2 n (make 77); show longer
		let () = each sizes (fun n -> check succ n; check float n; check string_of_int n; check Int64.of_int n)
		let () = each sizes (fun n -> show (Array.create_float n, Obj.new_block 7 n))
		let () = each [245; 246; 250; 252; 254] (fun tag ->
		  show (match Obj.new_block tag 2 with b -> Obj.tag b | exception Invalid_argument _ -> -1))
		let () = each Obj.[repr 1; repr "a string of a few words"; repr 1.5; repr (1, 2); repr 1L; repr 1l; repr Exit; repr [||]] (fun v ->
		  show (Obj.tag v, if Obj.tag v = Obj.object_tag then v else Obj.dup v))
		let () = each (upto 5) (fun n ->
		  let rec cycle = n :: 2 :: cycle and record = Some cycle in
		  show (List.nth (Option.get record) 6))
		(* The reserved block is old when it is filled, and the write barrier must not see its floats. *)
		type flat = { x : float; y : float }
		let () = each (upto 9) (fun n ->
		  let rec get () = point and point = { x = (Gc.minor (); float n); y = 1. } in
		  Gc.minor (); show (get ()))
		(* The length of a string is in bytes. *)
		let () = each (upto 9) (fun _ ->
		  let s = Obj.repr (text 100) and before = Gc.minor_words () in
		  ignore (opaque (Obj.dup s)); show (Gc.minor_words () -. before < 100.))`)
}

// The target is old and the elements are young, so only the write barrier keeps them alive.
func TestShortcutsRememberWhatTheyStore(t *testing.T) {
	expectAtEachWarmUp(t, collecting+`
		let old = Array.make 4 (fresh 0)
		let () = count_wrong (fun n -> collect (); Array.blit [| fresh n; fresh n |] 0 old 1 2; collect (); is n old.(2))
		let () = count_wrong (fun n -> collect (); Array.fill old 1 2 (fresh n); collect (); is n old.(2))`, "00")
}

// A load must not be reused across a shortcut that may write the same place.
func TestShortcutsThatWriteAreSeen(t *testing.T) {
	expectAtEachWarmUp(t, collecting+`
		external fill : int array -> int -> int -> int -> unit = "array_fill"
		external blit : float array -> int -> float array -> int -> int -> unit = "array_blit"
		let ints = Array.make 2 0 and floats = Array.make 2 0.
		let () = count_wrong (fun n -> ints.(1) <- -1; fill ints 0 2 n; ints.(1) = n)
		let () = count_wrong (fun n -> floats.(1) <- -1.; floats.(0) <- float n; blit floats 0 floats 1 1; floats.(1) = float n)
		(* A read must stay in its loop, whether the shortcut or the machine writes. *)
		let sum length a =
		  let total = ref 0 in
		  for i = 1 to 20 do total := !total + a.(1); fill a 0 length i done;
		  !total
		let () = count_wrong (fun _ -> sum 2 (Array.make 2 0) = 190 && sum 300 (Array.make 300 0) = 190)
		(* With these constants, the shortcut cannot refuse. *)
		let rotate (a : float array) =
		  let total = ref 0. in
		  for _ = 1 to 20 do total := !total +. a.(1); blit floats 0 floats 1 1 done;
		  !total
		let () = count_wrong (fun _ -> floats.(0) <- 1.; floats.(1) <- 0.; Sys.opaque_identity rotate floats = 19.)`, "0000")
}

// valuesOfEveryKind has at least two of each kind, so that both their tags and their contents differ.
const valuesOfEveryKind = `
	type t = A | B of int | C of t * t
	let forced x = let l = lazy (opaque x) in ignore (Lazy.force l); l
	let rec nest n = if n = 0 then A else C (nest (n - 1), B n)
	let values () = Obj.[
	  repr 0; repr (-1); repr max_int; repr min_int; repr (1 lsl 40);
	  repr ""; repr "a"; repr "a\000"; repr "\255"; repr (text 8); repr (text 9); repr (text 256); repr (text 257); repr (text 300 ^ "x");
	  repr 0.; repr (-0.); repr 1.5; repr nan; repr (opaque 1, nan); repr [| 0.; 1. |]; repr [| -0.; 2. |]; repr [| nan |];
	  repr (Array.make 33 1.); repr [||]; repr (-1L); repr 0x1_0000_0002L; repr (-1l); repr 2l; repr (-3n); repr 4n;
	  repr Exit; repr Not_found; repr (Failure "x"); repr (forced 0); repr (forced "a"); repr (forced 1, 2);
	  repr (opaque 1, 2); repr (opaque 1, 3); repr (1, opaque "a", 2); repr (1, opaque "a", 3); repr (B (opaque 1));
	  repr (Array.init 10 succ); repr (Array.init 11 succ); repr (upto 5); repr (upto 300); repr (upto 299 @ [0]);
	  repr (nest 3); repr (C (nest 2, B 4)); repr (nest 120); repr (nest 400) ]
`

func TestShortcutsCompareAsTheMachineDoes(t *testing.T) {
	expectMachinesAnswers(t, valuesOfEveryKind+`
		let all x y = print_int (compare x y); List.iter (fun b -> print_int (Bool.to_int b)) [x = y; x <> y; x < y; x <= y; x > y; x >= y]
		let () = each (values ()) (fun x -> all x x; List.iter (all x) (values ()); print_newline ())
		let () = each (upto 3) (fun _ -> print_string (match opaque succ = pred with _ -> "?" | exception Invalid_argument s -> s))
		let strings = List.concat_map (fun n -> [text n; text n ^ "\000"; text n ^ "\200"]) [0; 1; 7; 8; 15; 16; 31; 32; 40; 2047; 2048]
		let () = each strings (fun (x : string) ->
		  strings |> List.iter (fun y -> Printf.printf "%d %b %b %b " (compare x y) (x = y) (x <> y) (x < y));
		  Printf.printf "%b %b %b %b\n" (x = "") ("!" = x) (x <> "!\"#$%&'(\200") (x >= "!\"#$%&'()*+,-./0"))`)
}

func TestShortcutsHashAsTheMachineDoes(t *testing.T) {
	expectMachinesAnswers(t, valuesOfEveryKind+`
		let limits = [10, 100; 0, 100; -1, 5; 1, 1; 1, 100; 2, 2; 2, 3; 3, 0; 5, -1; 256, 256; 1000, 1000; 20, 2000]
		let () = each (values ()) (fun x ->
		  limits |> List.iter (fun (leaves, total) -> Printf.printf "%d " (Hashtbl.seeded_hash_param leaves total (-7) x));
		  print_newline ())
		let () = each [0.; -0.; 1.5; nan; infinity] (fun x -> Printf.printf "%d " (Hashtbl.hash (x *. 1.)))
		let () = each [0; 1] (fun leaves -> Printf.printf "%d " (Hashtbl.hash_param leaves 1 (float leaves)))`)
}

func TestShortcutsConvertAsTheMachineDoes(t *testing.T) {
	expectMachinesAnswers(t, `
		let texts = [""; "-"; "0"; "-0"; "7"; "+7"; "--7"; "007"; "1_0"; "0x1f"; "0b1"; "1/"; "1:"; " 1"; "1\000"; "1-";
		  "999999999"; "2147483647"; "2147483648"; "-2147483648"; "999999999999999999"; "-99999999999999999";
		  "4611686018427387903"; "4611686018427387904"; "9223372036854775808"]
		let attempt f s = try Some (f s) with Failure _ -> None
		let () = each texts (fun s ->
		  show (attempt int_of_string s, int_of_string_opt s, attempt Int32.of_string s, attempt Int64.of_string s, attempt Nativeint.of_string s))
		let () = each (upto 12) (fun i -> show (String.get_int16_be (text 140) (10 * i), String.get_int32_be (text 140) (10 * i), String.get_int64_be (text 140) (10 * i)))
		(* The header that follows an empty string may look like a digit. *)
		let () = each (upto 9) (fun _ ->
		  let s = opaque (Bytes.create 0) in
		  ignore (opaque (Obj.new_block (Char.code '1') 1));
		  show (attempt int_of_string (Bytes.unsafe_to_string s)))
		let rec powers n = n - 1 :: n :: -n :: (if n > max_int / 10 then [min_int; max_int] else powers (10 * n))
		let () = each (powers 1) (fun n -> let s = string_of_int n in show (s, Hashtbl.hash s))
		let () = each (upto 255) (fun n -> print_string (Char.escaped (Char.chr n) ^ String.escaped ("a" ^ String.make 1 (Char.chr n))))
		let () = each [true; false] (fun on -> Printexc.record_backtrace on; show (Printexc.backtrace_status ()))`)
}

// Each evaluation makes a new constructor, even where the block for it is never needed.
func TestLocalExceptionsStayDistinct(t *testing.T) {
	expectAtEachWarmUp(t, collecting+`
		let make () = let exception E in E
		let rec escape depth outer =
		  let exception E of int in
		  try if depth = 0 then raise outer else escape (depth - 1) (if depth = 2 then E 2 else outer) with E n -> n + depth
		let () = count_wrong (fun _ -> let a = make () and b = make () in a <> b && a == a && escape 3 Exit = 4)`, "0")
}
