(* The header may open a module that the trailer closes. *)
{ module Make (X : sig val base : int end) = struct }
rule digit = parse ['0'-'9'] as c { X.base + Char.code c - Char.code '0' }
{ end
module Ten = Make (struct let base = 10 end)
let () = Printf.printf "%d on line %d\n" (Ten.digit (Lexing.from_string "7")) __LINE__ }
