type t = string

let size = 32
let all = String.make size '\255'
let byte set i = Char.code (String.unsafe_get set i)
let of_bytes f = String.init size (fun i -> Char.unsafe_chr (f i))

let of_ranges ranges =
  let set = Bytes.make size '\000' in
  let add c = Bytes.set_uint8 set (c / 8) (Bytes.get_uint8 set (c / 8) lor (1 lsl (c mod 8))) in
  List.iter (fun (first, last) -> for c = Char.code first to Char.code last do add c done) ranges;
  Bytes.unsafe_to_string set

let singleton c = of_ranges [ (c, c) ]
let complement set = of_bytes (fun i -> byte set i lxor 0xff)
let union a b = if a == all || b == all then all else of_bytes (fun i -> byte a i lor byte b i)

let disjoint a b =
  let rec from i = i = size || (byte a i land byte b i = 0 && from (i + 1)) in
  from 0

(* A lower-case letter is 32 codes, or 4 bytes of a set, after its capital. *)
let case_distance = 4
let capitals = of_ranges [ ('A', 'Z'); ('\192', '\214'); ('\216', '\222') ]

let in_either_case set =
  let folded = Bytes.of_string set in
  for upper = 0 to size - case_distance - 1 do
    let lower = upper + case_distance in
    let letters = (byte set upper lor byte set lower) land byte capitals upper in
    Bytes.set_uint8 folded upper (Bytes.get_uint8 folded upper lor letters);
    Bytes.set_uint8 folded lower (Bytes.get_uint8 folded lower lor letters)
  done;
  Bytes.unsafe_to_string folded
