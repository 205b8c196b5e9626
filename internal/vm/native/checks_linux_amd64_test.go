package native

import "testing"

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

func TestBinaryIntegersAreCheckedAtBothEnds(t *testing.T) {
	expectAtEachWarmUp(t, `
		let show length =
		  let b = Bytes.create length in
		  for _ = 1 to 100 do try Bytes.set_int32_le b 0 1l with Invalid_argument _ -> () done;
		  [min_int; -4; -1; 0; 1; 2; max_int] |> List.iter (fun i ->
		    print_char (match Bytes.set_int32_le b i 1l with () -> '.' | exception Invalid_argument _ -> 'x'));
		  print_char ' '
		let () = List.iter show [5; 4; 3; 0]`, "xxx..xx xxx.xxx xxxxxxx xxxxxxx ")
}
