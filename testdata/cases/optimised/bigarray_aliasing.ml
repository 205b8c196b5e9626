(* A write through one view changes what another reads, so a load is not reused or hoisted. *)
open Bigarray

type floats = (float, float64_elt, c_layout) Array1.t
type bigstring = (char, int8_unsigned_elt, c_layout) Array1.t

external get32 : bigstring -> int -> int32 = "%caml_bigstring_get32"
external set16 : bigstring -> int -> int -> unit = "%caml_bigstring_set16"

let sum name f =
  let total = ref 0 in
  for n = 1 to 3000 do total := !total + f n done;
  Printf.printf "%s %d\n" name !total

let whole : floats = Array1.init float64 c_layout 8 float
let tail = Array1.sub whole 2 6
let grid = Array2.change_layout (reshape_2 (genarray_of_array1 whole) 2 4) fortran_layout
let poke (a : floats) (b : floats) i j n = let x = a.{i} in b.{j} <- float n; truncate (a.{i} -. x)
let poke_any a i v = a.{i} <- v

let () =
  sum "sub" (fun n -> poke whole tail 3 (n land 1) n);
  sum "constant views" (fun n -> whole.{5} <- 0.; grid.{2, 2} <- float n; truncate whole.{5});
  sum "unknown kind" (fun n -> let x = whole.{2} in poke_any tail 0 (float n); truncate (whole.{2} +. x));
  sum "fill" (fun n -> let x = whole.{7} in Array1.fill tail (float n); truncate (whole.{7} +. x));
  sum "loop" (fun n ->
    whole.{2} <- float n;
    let total = ref 0. in
    for _ = 1 to 5 do total := !total +. whole.{2}; tail.{0} <- !total done;
    truncate !total)

let text : bigstring = Array1.init char c_layout 8 Char.chr
let narrow = Array1.create int8_signed c_layout 1
let single = Array1.create float32 c_layout 1
let buffer = Bytes.make 12 'a'

let () =
  sum "overlapping widths" (fun n ->
    let before = get32 text 1 in
    set16 (Array1.sub text 2 4) 0 n;
    text.{4} <- Char.chr (n land 255);
    Int32.to_int (Int32.sub (get32 text 1) before));
  sum "bytes" (fun n ->
    let before = Bytes.get buffer 5 in
    Bytes.set_int64_le buffer 3 (Int64.of_int (n * 99991));
    Char.code before - 2 * Char.code (Bytes.get buffer 5));
  (* What is read back is not what was written. *)
  sum "narrowed" (fun n -> narrow.{0} <- n; narrow.{0});
  sum "rounded" (fun n -> single.{0} <- float (n lsl 30 + 1); truncate single.{0} land 1)

(* One check does not stand for another view's, or another dimension's. *)
let () =
  let both (a : floats) (b : floats) i = try ignore (a.{i} +. b.{i}); 0 with Invalid_argument _ -> 1 in
  sum "shorter view" (fun n -> both whole tail (n mod 10 - 1));
  sum "shorter dimension" (fun n -> let i = n mod 6 in try ignore grid.{i, i}; 0 with Invalid_argument _ -> 1)
