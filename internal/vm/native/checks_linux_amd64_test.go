package native

import (
	"fmt"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

func TestBoundsAreCheckedAtBothEnds(t *testing.T) {
	expectAtEachWarmUp(t, `
		let ints = Array.make 3 7 and floats = Array.make 3 0.5 and bytes = Bytes.make 3 'a'
		let show access =
		  for _ = 1 to 100 do access 1 done;
		  [min_int; -1; 0; 2; 3; 1 lsl 32; 1 lsl 61; max_int] |> List.iter (fun i ->
		    print_char (match access i with () -> '.' | exception Invalid_argument _ -> 'x'));
		  print_char ' '
		let () = List.iter show [
		  (fun i -> ints.(0) <- ints.(i)); (fun i -> ints.(i) <- 1);
		  (fun i -> floats.(0) <- floats.(i)); (fun i -> floats.(i) <- 1.);
		  (fun i -> Bytes.set bytes 0 (Bytes.get bytes i)); (fun i -> Bytes.set bytes i 'b') ]`,
		"xx..xxxx xx..xxxx xx..xxxx xx..xxxx xx..xxxx xx..xxxx ")
}

// The processor traps on the least word divided by -1.
func TestDivisionAtTheExtremes(t *testing.T) {
	expectAtEachWarmUp(t, `
		let show divide print pairs =
		  for _ = 1 to 100 do ignore (divide (List.hd pairs)) done;
		  pairs |> List.iter (fun pair ->
		    match divide pair with
		    | q, r -> Printf.printf "%s,%s " (print q) (print r)
		    | exception Division_by_zero -> print_string "zero ")
		let () =
		  show (fun (a, b) -> a / b, a mod b) string_of_int [-7, 2; 7, -1; 7, 1; 7, 0; min_int, -1];
		  show Int64.(fun (a, b) -> div a b, rem a b) Int64.to_string [-7L, 2L; 7L, -1L; 7L, 0L; Int64.min_int, -1L];
		  show Int32.(fun (a, b) -> div a b, rem a b) Int32.to_string [7l, -2l; Int32.min_int, -1l]`,
		"-3,-1 -7,0 7,0 zero -4611686018427387904,0 -3,-1 -7,0 zero -9223372036854775808,0 -3,1 -2147483648,0 ")
}

// A routine leaves to the machine any range that is not within its block, so the engines
// agree even on calls that the library would never make.
func TestRoutinesCheckTheirRanges(t *testing.T) {
	const prelude = `
		external sub : bytes -> int -> int -> string = "bytes_sub"
		external blit : bytes -> int -> bytes -> int -> int -> unit = "bytes_blit"
		external sub_array : int array -> int -> int -> int array = "array_sub"
		let letters n = Bytes.init n (fun i -> Char.chr (65 + i))
		let short = letters 10 and long = letters 40 and numbers = Array.init 10 succ
	`
	for _, call := range []string{
		`print_string (sub short start n)`,
		`blit short start long 0 n; print_bytes long`,
		`blit long 20 short start n; print_bytes short`,
		`Array.iter print_int (sub_array numbers start n)`,
	} {
		for _, r := range []struct {
			start, n int
			valid    bool
		}{{0, 10, true}, {9, 1, true}, {10, 0, true}, {1, 10, false}, {10, 1, false}, {11, 1, false}, {-1, 2, false}, {2, -1, false}} {
			p := compileSource(t, fmt.Sprintf("%s let f start n = %s let () = f (%d) (%d)", prelude, call, r.start, r.n))
			want, got := interpret(t, p, machine.Limits{}), run(t, p, machine.Config{})
			if r.valid && got.err != nil || (got.err == nil) != (want.err == nil) || got.output != want.output {
				t.Errorf("%s with %+v: got %+v, want %+v", call, r, got, want)
			}
		}
	}
}

// Routines handle small cases, so each is tried on both sides of its limit.
func TestRoutinesAgreeWithTheMachineAroundTheirLimits(t *testing.T) {
	p := compileSource(t, `
		let show x = Printf.printf "%d " (Hashtbl.hash_param 1000 1000 x)
		let text n = String.init n (fun i -> Char.chr (33 + i mod 90))
		let () = [0; 1; 7; 8; 9; 127; 128; 129; 255; 256; 257; 511; 512; 513; 1023; 1024; 1025] |> List.iter (fun n ->
		  let s = text n and l = List.init n succ and a = Array.init n float in
		  show s; show l; show (s ^ s); show (String.sub (text (n + 5)) 3 n);
		  print_string (Digest.to_hex (Digest.string (s ^ "." ^ s)));
		  show (Array.to_list (Array.make n 1.5)); show (Array.to_list (Array.sub a 0 n)); show (Array.to_list (Array.copy a));
		  [-9; -1; 0; 1; 9] |> List.iter (fun shift ->
		    let b = Bytes.of_string (text (n + 20)) in
		    Bytes.blit b 10 b (10 + shift) n; show b);
		  show [compare (s ^ "a") (s ^ "b"); compare s (s ^ "\000"); compare (l @ [2]) (l @ [1]); compare l (List.init n succ)])`)
	want := interpret(t, p, machine.Limits{})
	if got := run(t, p, machine.Config{}); got != want || got.err != nil {
		t.Errorf("got %.300v, want %.300v", got, want)
	}
}

// Blocks are allocated together only if nothing that may collect or raise comes between.
func TestAllocationsAreNotCombinedAcrossExits(t *testing.T) {
	expectAtEachWarmUp(t, collecting+`
		let kept = ref [] and table = Array.make 90 0
		let across between n =
		  kept := [n]; between n; kept := (n + 1) :: !kept
		let () = count_wrong (fun n -> across (fun _ -> Gc.minor ()) n; is n (List.rev !kept))
		let () = count_wrong (fun n ->
		  try across (fun n -> table.(n) <- n) n; is n (List.rev !kept) with Invalid_argument _ -> collect (); !kept = [n])`, "00")
}

// The first read masks the forged block in its register. The call leaves only the word as
// it was before that, in its home, so the edge to the merge must mask it again.
func TestMaskHoldsOnEveryPathToAMerge(t *testing.T) {
	expectAtEachWarmUp(t, collecting+`
		type r = { mutable a : int; mutable b : int }
		let read r calls =
		  Gc.minor ();
		  let a = r.a in
		  if calls then Gc.minor ();
		  a + r.b
		let () = count_wrong (fun n ->
		  let forged : r = Sys.opaque_identity (Obj.magic (1 lsl 45)) in
		  read forged (n mod 10 = 0) = read forged false)`, "0")
}
