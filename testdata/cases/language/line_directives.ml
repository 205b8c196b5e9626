(* A line directive renames the lines after it, wherever a place is reported. *)
# 100 "lexer.mll"
let () = print_endline __LOC__
let fail () = assert false
let quoted = "
# 7 \"in_string.ml\"
"
(*
# 8 "in_comment.ml"
*)
let () = Printf.printf "%s %d\n" __FILE__ __LINE__
#	5	"dir\parser.mly" and the rest of the line is ignored

let partial = function[@warning "-8"] 0 -> ()
let show (file, line, column) = Printf.printf "%s:%d:%d\n" file line column
let () = try fail () with Assert_failure place -> show place
let () = try partial 1 with Match_failure place -> show place
let () = let file, line, first, _ = __POS__ in show (file, line, first)
