(* A program may expect the exception of either tool, and keeps its own Error. *)
open Either_grammar

let parse tokens =
  let tokens = Queue.of_seq (List.to_seq tokens) in
  let next (b : Lexing.lexbuf) =
    b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 10 };
    Queue.pop tokens
  in
  main next (Lexing.from_string "")

let failed = Error "a result"
let () = Printf.printf "%d %d %b\n" (parse [ A; C; B ]) (parse [ B; C; A ]) (Result.is_error failed)
let () = try ignore (parse [ C ]) with Either_grammar.Error -> print_endline "Menhir's"
let () = try ignore (parse [ C ]) with Error -> print_endline "Menhir's, opened"
let () = try ignore (parse [ C ]) with Parsing.Parse_error -> print_endline "ocamlyacc's"
