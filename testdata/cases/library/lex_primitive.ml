(* Yojson declares the engine itself, so that it does not pay for positions. *)
external engine : Lexing.lex_tables -> int -> Lexing.lexbuf -> int = "caml_lex_engine"

(* One state, which accepts at once with the action 2. *)
let tables =
  { Lexing.lex_base = "\253\255"; lex_backtrk = ""; lex_default = ""; lex_trans = ""; lex_check = "";
    lex_base_code = ""; lex_backtrk_code = ""; lex_default_code = ""; lex_trans_code = "";
    lex_check_code = ""; lex_code = "" }

let () =
  let b = Lexing.from_string "abc" in
  b.lex_curr_pos <- 2;
  let action = engine tables 0 b in
  Printf.printf "action %d, from %d, position %d\n" action b.lex_start_pos b.lex_curr_p.pos_cnum
