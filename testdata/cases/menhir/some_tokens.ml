(* Prints what a parser makes of some tokens, the first of which lies from 1 to 10. *)
let print parser tokens =
  let tokens = Queue.of_seq (List.to_seq tokens) in
  let next (b : Lexing.lexbuf) =
    b.lex_start_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 1 };
    b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 10 };
    Queue.pop tokens
  in
  let start, stop = parser next (Lexing.from_string "") in
  Printf.printf "%d-%d\n" start stop
