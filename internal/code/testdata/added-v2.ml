(* Uses what format version 2 added: its instructions, its keys and its families of primitives. *)
module Names = Set.Make (String)

let[@tail_mod_cons] rec upto i n = if i > n then [] else i :: upto (i + 1) n

let () =
  let grid = Bigarray.(Array2.init float64 c_layout 2 3 (fun i j -> float ((10 * i) + j))) in
  grid.{1, 2} <- grid.{1, 2} +. 0.5;
  Printf.printf "%g %ld\n" grid.{1, 2} (Bytes.get_int32_be (Bytes.of_string "\000\000\001\002") 0);
  (try ignore grid.{2, 0} with Invalid_argument why -> print_endline why);
  let names = Names.of_list (Str.split (Str.regexp "[ ,]+") "b, a  c") in
  let copy : Names.t = Marshal.from_string (Marshal.to_string names []) 0 in
  print_endline (String.concat "" (Names.to_list copy));
  let weak = Weak.create 1 in
  let watch () =
    let value = Sys.opaque_identity (upto 1 3) in
    Weak.set weak 0 (Some value);
    Gc.finalise_last (fun () -> print_endline "finalised") value
  in
  watch ();
  Gc.full_major ();
  Printf.printf "%b %d\n" (Weak.check weak 0) (Unix.gmtime 86400.).tm_mday;
  Random.init 1;
  Printf.printf "%d %s\n" (Random.int 1000) Digest.BLAKE128.(to_hex (string "a"))

# 70 "template.txt"
let () = try assert false with Assert_failure (file, line, _) -> Printf.printf "%s:%d\n" file line
