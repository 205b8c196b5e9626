package native

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// sameWhenHot checks that a program prints what it does on the interpreter, whether it is
// optimised at once or after a while, and returns that.
func sameWhenHot(t *testing.T, source string) string {
	t.Helper()
	return programSameWhenHot(t, compileSource(t, source))
}

func programSameWhenHot(t *testing.T, p *code.Program) string {
	t.Helper()
	limits := machine.Limits{Steps: 50_000_000} // wrong code may never end
	want := interpret(t, p, limits)
	if want.err != nil {
		t.Fatal(want.err)
	}
	for _, warmUp := range []int{1, 20} {
		got := run(t, p, machine.Config{NewEngine: Options{WarmUp: warmUp}.New, Limits: limits})
		if got != want {
			t.Errorf("warm-up %d: error %v, output (-interp +native):\n%.3000s", warmUp, got.err, cmp.Diff(want.output, got.output))
		}
	}
	return want.output
}

// Each program defines work, which is hot before its argument reaches 100. It is just
// outside what one optimisation allows, or leaves its profile from 100 on.
var limitsOfOptimisations = []struct{ name, source string }{
	// Functions with handlers, which start again if they are inlined and raise.
	{"a handler that comes to run", `
		let get a i = try if i = 150 then raise Exit else 1000 / a.(i / 60) with Exit -> 1 | Invalid_argument _ -> 2
		let work i = get [| 1; 2; 0 |] i + get [| 3 |] (i / 2)`},
	{"a store before a handler", `
		let count = ref 0
		let get a i = incr count; try a.(i) with Invalid_argument _ -> 0
		let work i = get [| 1 |] (i / 100) + !count`},
	{"an assignment under a handler", `
		let get a i = let r = ref 0 in try r := 5; r := !r + a.(i); !r with Invalid_argument _ -> - !r
		let work i = 1 + get [| 1 |] (i / 100)`},
	{"a loop that goes back to a handler", `
		let count = ref 0
		let sum a n = for i = 0 to n do let x = try a.(i) with Invalid_argument _ -> 7 in count := !count + x done
		let work i = sum [| 1; 2 |] (1 + i / 100); !count`},
	{"a tail call that goes back to a handler", `
		let count = ref 0
		let rec sum a i n = let x = try a.(i) with Invalid_argument _ -> 7 in count := !count + x; if i < n then sum a (i + 1) n
		let work i = sum [| 1; 2 |] 0 (1 + i / 100); !count`},

	// Arithmetic that is rewritten.
	{"division of negative numbers by powers of two", `
		let all n = [n / 2; n mod 2; n / 8; n mod 8; n / (1 lsl 40); n mod (1 lsl 40); n / (1 lsl 61); n mod (1 lsl 61)]
		let work i = Hashtbl.hash (all (hide [| i - 150; min_int + i; max_int - i; -i lsl 39 |].(i land 3)))`},
	{"tests of the remainder of a negative number", `
		let bits = List.fold_left (fun n b -> 2 * n + Bool.to_int b) 0
		let work i = let n = hide (100 - i) in
		  bits [n mod 2 = 0; n mod 2 = 1; n mod 2 = -1; n mod 4 <> 3; n mod 4 = 4; 0 = n mod 8; n mod 4 < 1; n mod 2 + n mod 4 = 1]`},
	{"a remainder too wide for an integer", `
		let work i = Int64.(to_int (rem (hide (sub max_int (of_int (i + 1)))) (hide max_int))) / 3`},
	{"a constant index above those already checked", `
		let work i = let a = hide (Array.make (5 - i / 50) i) in let x = a.(1) in let y = a.(2) in let z = a.(0) in x + y + z + a.(3)`},
	{"a negative constant index after a checked one", `
		let work i = let a = hide [| i; i |] in let x = a.(1) in if i < 100 then x else x + a.(-1)`},
	{"indices that differ only in a constant or an operand", `
		let a = Array.init 20 (fun i -> i * i)
		let work n = let i = n land 7 and j = hide 2 in a.(i + 1) - 3 * a.(i + 2) + 5 * a.(i + j + 1) - 7 * a.(i + i + 1) + a.(i - j + 2)`},

	// Loads that must be made again.
	{"a store to an array under another name", `
		let poke (a : int array) b i j = let x = a.(i) in b.(j) <- x + 1; a.(i)
		let a = [| 0; 0 |] let work i = (hide poke) a a (i land 1) (i mod 2)`},
	{"a store to a constant index, and a load from a computed one", `
		let poke (a : int array) b i = let x = a.(i) in b.(0) <- x + 1; a.(i)
		let a = [| 0; 0 |] let work i = (hide poke) a a (i land 1)`},
	{"a store to a field, and a load of an element", `
		let poke (a : int array) r i = let x = a.(i) in r := x + 1; a.(i)
		let r = ref 0 let work i = (hide poke) (Obj.magic r) r (i * 0)`},
	{"a store to a field under another name", `
		let poke r s = let x = !r in s := x + 1; !r
		let r = ref 0 let work _ = (hide poke) r r`},
	{"a store to a constant, and a load from a parameter", `
		let r = ref 0 let poke s = let x = !s in r := x + 1; !s
		let work _ = (hide poke) r`},
	{"a store to a new block, and a load from a later value", `
		let work i = let r = ref i in let s = hide r in let x = !s in r := x + 1; !s`},
	{"a store of a byte into a tuple", `
		let poke p b i = let x = fst p in Bytes.unsafe_set b 1 (Char.unsafe_chr i); fst p - x
		let work i = let p = (i land 1, 0) in (hide poke) p (Obj.magic p) i`},
	{"a store of a byte into floats", `
		let poke (a : float array) b i = let x = a.(0) in Bytes.unsafe_set b 6 (Char.unsafe_chr (i land 15)); a.(0) -. x
		let a = [| 2. |] let work i = truncate (16. *. (hide poke) a (Obj.magic a) i)`},
	{"a store later in a loop", `
		let sum r = let s = ref !r in for _ = 1 to 3 do s := !s + !r; incr r done; !s
		let work i = (hide sum) (ref i)`},
	{"a store before a raise", `
		let r = ref 0
		let work i = r := 1; try r := i; raise Exit with Exit -> !r`},
	{"a store on one side of a branch", `
		let poke r i = let x = !r in if i land 1 = 0 then r := x + 1 else ignore (hide i); !r
		let poke' r i = let x = !r in if i land 1 = 0 then ignore (hide i) else r := x + 1; !r
		let work i = (hide poke) (ref i) i + (hide poke') (ref i) i`},
	{"a call on a path that has not run", `
		let r = ref 0 let bump = hide (fun () -> incr r)
		let work i = let x = !r in if i >= 100 then (hide bump) (); !r - x`},
	{"a forced lazy value", `
		let later = lazy (hide 7)
		let work i = if i < 100 then Bool.to_int (Lazy.is_val later) else Lazy.force later`},
	{"the tag of a lazy value, read around its forcing", `
		external tag : 'a -> int = "%obj_tag"
		let settle l = let before = tag l in Obj.set_tag (Obj.repr l) 250; tag l - before
		let work i = (hide settle) (lazy (i + 1))`},
	{"a constant lazy value that other code forces", `
		let later = lazy (hide 7)
		let rec tag depth = if depth > 0 then 2 * tag (depth - 1) else Obj.tag (Obj.repr later)
		let work i = if i = 150 then ignore (Lazy.force later); tag 3`},
	{"a capture that is set after its closure is made", `
		let work i = let rec even n = if n = 0 then i else odd (n - 1) and odd n = if n = 0 then -i else even (n - 1) in even (i land 3) + odd 1`},
	{"a new float that is read as a word", `
		type floats = { x : float; y : float }
		let work i = (Obj.magic { x = 0.; y = float i } : int array).(1) lsr 40`},

	// New blocks that something else can reach.
	{"a new block that is stored", `
		let slot = ref (ref 0)
		let work i = let r = ref 0 in slot := r; hide !slot := i; !r`},
	{"a new block inside one that is handed on", `
		let work i = let r = ref 0 in (hide (fun (s, _) -> s := i)) (r, i); !r`},
	{"a new block that a closure captures", `
		let work i = let r = ref 0 in (hide (fun () -> r := i)) (); !r`},
	{"a new block that is merged with another", `
		let work i = let r = ref 0 in (if i land 1 = 0 then r else ref 1) := i; !r`},
	{"a new block inside one that is merged", `
		let work i = let r = ref 0 in fst (if i land 1 = 0 then (r, 0) else (ref 1, i)) := i; !r`},
	{"a new block that one side of a branch hands on", `
		let work i =
		  let r = ref 0 and s = ref 0 in
		  if i land 1 = 0 then hide r := i else hide s := i; !r + 2 * !s`},
	{"a new block that the last turn of a loop handed on", `
		let work i = let r = ref 0 and s = ref 0 in for _ = 1 to 2 do s := !s + !r; hide r := i done; !s`},
	{"a new block that was handed on before a raise", `
		let work i = let r = ref 0 in try hide r := i; raise Exit with Exit -> !r`},
	{"a new block inside more than can be followed", `
		let work i = let r = ref 0 in List.hd (List.rev (hide [` + eachOf(20, "ref #", "; ") + `; r])) := i; !r`},

	// Checks and tests that must be made again.
	{"an index that fits one array only", `
		let both (a : int array) b i = let x = a.(i) in x + b.(i)
		let work i = (hide both) (Array.make 200 1) (Array.make 100 2) i`},
	{"an index that was checked on one side of a branch", `
		let get (a : int array) i = (if i < 100 then a.(i) else 0) + a.(i)
		let get' (a : int array) i = (if i >= 100 then 0 else a.(i)) + a.(i)
		let a = Array.make 100 1 let work i = if i land 1 = 0 then get a i else get' a i`},
	{"a constant index past a new array", `
		let work i = let a = [| i; i |] in if i < 100 then a.(1) else a.(2)`},
	{"an index that leaves its block, in each kind of access", `
		let ints = Array.make 100 1 and floats = Array.make 100 1. and boxes = Array.make 100 "" and bytes = Bytes.make 100 'a'
		let any a i = a.(i) and set_any a i x = a.(i) <- x
		let accesses = [|
		  (fun i -> ignore (hide ints.(i))); (fun i -> ints.(i) <- i); (fun i -> ignore (hide floats.(i))); (fun i -> floats.(i) <- 2.);
		  (fun i -> ignore (hide boxes.(i))); (fun i -> boxes.(i) <- "b"); (fun i -> ignore (hide (Bytes.get bytes i))); (fun i -> Bytes.set bytes i 'b');
		  (fun i -> ignore (hide (any (hide floats) i))); (fun i -> set_any (hide floats) i 3.) |]
		let refused i access = match access i with () -> 0 | exception Invalid_argument _ -> 1
		let work i = Array.fold_left (fun s access -> 2 * s + refused (if i < 150 then min i 100 else -1) access) 0 accesses`},
	{"a divisor that becomes zero", `let work i = 1000 / (150 - i) + 1000 mod (160 - i)`},
	{"a constant divisor of a negative number", `
		let work i = let n = if i < 100 then i else min_int + i in n / 8 + n mod 8 + n / 7 + n mod 7 + n / -3`},
	{"a float that differs from itself", `
		let work i = let x = if i < 100 then float i else nan in Bool.to_int (x = x) + (if x < 0. then 2 else if x >= 0. then 4 else 6)`},
	{"a comparison with another result than zero", `
		let work i = Bool.to_int (compare i 100 = 1) + 2 * Bool.to_int (compare i 100 < 1) + 4 * Bool.to_int (0 < compare i 100)`},
	{"a word of 64 bits that is tagged and used again", `
		let work i = Int64.to_int (Int64.shift_right (Int64.of_int (Int64.to_int (Int64.shift_left (Int64.of_int i) 62))) 60)`},
	{"a comparison of a new float with what is not one", `
		let work i = compare (Obj.repr (float (-i))) (hide (if i < 100 then Obj.repr (-50.) else Obj.repr 0))`},
	{"displacements that do not fit an instruction", `let work i = (i * 3 + 0x3fffffff) + 0x3fffffff + (i * 5 - 0x40000000 - 0x40000000)`},

	// Slots that change.
	{"a parameter that a tail call passes on from one side of a branch", `
		let rec go a n = if n = 0 then a else go (if n land 1 = 0 then a + n else a) (n - 1)
		let rec go' a n = if n = 0 then a else go' (if n land 1 = 0 then a else a + n) (n - 1)
		let work i = go i 5 + go' i 5`},
	{"a variable that only an inner loop assigns", `
		let work i = let s = ref i in for _ = 1 to 3 do for k = 1 to 2 do s := !s + k done done; !s`},
	{"a variable that is assigned only under an inner handler", `
		let work i = let s = ref 0 in (try (try s := i; raise Exit with Not_found -> ()) with Exit -> ()); !s`},
	{"a result that a loop tests at its head", `
		let odd n = n land 1 = 1
		let work i = let n = ref i in let more = ref (odd i) in while !more do n := !n / 2; more := odd !n done; !n`},

	// Functions that must keep their own frames.
	{"a function with a handler, called under another", `
		let fail = hide (fun e -> if hide true then raise e)
		let inner i = try if i land 1 = 0 then fail Exit; 1 with Exit -> 2
		let work i = try let n = inner i in if i mod 3 = 0 then fail Not_found; n with Not_found -> 3`},
	{"a function whose frame is too deep to be held in values", `
		let deep ` + eachOf(250, "a#", " ") + ` = ` + eachOf(10, "a#", " - ") + ` - a249
		let work i = deep i ` + eachOf(249, "#", " ")},

	// Stores that the collector must hear of.
	{"young blocks that are stored into old ones", `
		class c = object val mutable v = [0] method set x = v <- x method get = v end
		let r = ref [0] and a = [| [0]; [0] |] and b = [| [0] |] and o = new c
		let set_any a x = a.(0) <- x
		let work i =
		  Gc.minor ();
		  r := [i]; a.(i land 1) <- [i + 1]; (hide set_any) b [i + 2]; o#set [i + 3];
		  Gc.minor (); ignore (hide (Array.make 50 (-1)));
		  List.hd !r + 2 * List.hd a.(i land 1) + 3 * List.hd b.(0) + 4 * List.hd o#get`},

	// Profiles that stop being true.
	{"a new closure at a call", `
		let fs = [| succ; (fun n -> 2 * n); ( - ) 1000 |]
		let work i = fs.(max 0 (i / 50 - 1) mod 3) i`},
	{"a closure of the same function with other captures", `
		let add k = hide (); fun n -> n + k
		let fs = [| add 1; add 2 |] let work i = fs.(i / 100 land 1) i`},
	{"a new class at a send", `
		let os = [| object method m = 1 end; object method m = 2 end |]
		let work i = os.(i / 100 land 1)#m`},
	{"a new class among many", `
		let os = [| ` + eachOf(9, "object method m = # end", "; ") + ` |]
		let work i = os.(if i < 100 then 1 + i mod 7 else i mod 9)#m`},
	{"a subclass that overrides what self is sent", `
		class a = object (self) val x = 1 method m = x method n = self#m + 1 method copy = {< x = 2 >} end
		class b = object inherit a val y = 10 method! m = x + y end
		let os = [| new a; new b |] let work i = let o = os.(i / 100 land 1) in o#n + o#copy#m + (Oo.copy o)#m`},
	{"a function in a method, whose argument is not self", `
		class a = object val x = 1 method m = x method adder = let rec f (o : < m : int >) n = if n > 0 then o#m + f o (n - 1) else x in f end
		let add = (new a)#adder and other = object method m = 10 end
		let work i = add other (i land 3)`},
	{"a constant constructor's range, and a block", `
		type many = ` + eachOf(4000, "C#", " | ") + ` | Block of int
		let kind = function ` + eachOf(4000, "C#", " | ") + ` -> 1 | _ -> 2
		let work i = (hide kind) (if i < 100 then C7 else Block 1)`},
	{"an immediate object with another parent", `
		module type S = sig class c : object method m : int end end
		let make (module M : S) = object inherit M.c end
		let ms = [| (module struct class c = object method m = 1 end end : S); (module struct class c = object method m = 2 end end) |]
		let work i = (make ms.(i / 100 land 1))#m`},
	{"a functor with another argument", `
		module F (X : sig val f : int -> int end) = struct let rec g n = if n > 0 then X.f n + g (n / 4) else 0 end
		module A = F (struct let f = succ end) module B = F (struct let f n = -n end)
		let work i = if i < 100 then A.g i else B.g i`},
	{"a function argument that a loop changes", `
		let rec turn f g n s = if n = 0 then s else turn g f (n - 1) (s + f n + List.length [` + eachOf(150, "n", "; ") + `])
		let work i = turn succ (fun n -> 100 * n) (2 + i land 1) 0`},
	{"a comparison that had only seen integers", `
		let less a b = a < b
		let work i = Bool.to_int (if i < 100 then (hide less) i 50 else if i < 150 then (hide less) (float i) 120. else (hide less) "b" "a")`},
	{"an array that turns out to be flat", `
		let swap a = let x = a.(0) in a.(0) <- a.(1); a.(1) <- x; a.(0) let pair x y = [| x; y |]
		let work i = if i < 100 then (hide swap) ((hide pair) 0 i) else truncate ((hide swap) ((hide pair) 0. (float i)))`},
	{"cases of a switch that had not run", `
		let work i = match i / 20 - 2 with 0 -> 3 | 1 -> 5 | 2 -> 9 | 3 -> 2 | 4 -> 8 | 6 -> 1 | _ -> i`},
	{"a result that is tested and also kept", `
		let half n = if n land 1 = 0 then Some (n / 2) else None let kept = ref None
		let work i = let h = half i in (match h with Some _ -> kept := h | None -> ()); Option.value !kept ~default:0`},
	{"variables that a handler finds changed", `
		let work i = let a = ref 0 and b = ref 1. in (try for k = 1 to 5 do a := !a + k; b := !b *. 2.; if i + k > 103 then raise Exit done with Exit -> incr a); !a + truncate !b`},
}

func TestOptimisationsStopAtTheirLimits(t *testing.T) {
	const (
		before = `external hide : 'a -> 'a = "%opaque"` + "\n"
		after  = `
			let () = for i = 0 to 199 do
			  (try print_int (work i) with Invalid_argument _ -> print_char 'i' | Division_by_zero -> print_char 'z');
			  print_char '\n'
			done`
	)
	for _, c := range limitsOfOptimisations {
		t.Run(c.name, func(t *testing.T) { sameWhenHot(t, before+c.source+after) })
	}
}

func TestSelfMayBeOfAClassWithAnUpdatedMethod(t *testing.T) {
	const source = `
		o ≜ [a = ς(s) 1, b = ς(s) s.a + 1, sum = ς(s) λn. if n == 0 then 0 else s.b + s.sum(n - 1)];
		o.sum(100);
		(o.a ⇐ ς(s) 5).sum(100);`
	program, err := compiler.CompileString("update.sigma", source, compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	programSameWhenHot(t, (*code.Sealed)(program).Open())
}
