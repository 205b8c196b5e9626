(* Lexes, parses, or does both to some texts, again and again. The other modules are those of one
   of the folders beside this file. *)

let seed = ref 1

let pick bound =
  seed := ((!seed * 1103515245) + 12345) land 0x7fffffff;
  (!seed lsr 8) mod bound

let rec fold_tokens f sum lexbuf =
  match Lexer.token lexbuf with
  | Parser.EOF -> f sum Parser.EOF
  | token -> fold_tokens f (f sum token) lexbuf

let lex text () = fold_tokens (fun count _ -> count + 1) 0 (Lexing.from_string text)
let lex_and_parse text () = Sample.digest (Parser.main Lexer.token (Lexing.from_string text))

let parse text =
  let tokens = Array.of_list (List.rev (fold_tokens (fun all token -> token :: all) [] (Lexing.from_string text))) in
  fun () ->
    let next = ref (-1) in
    Sample.digest (Parser.main (fun _ -> incr next; tokens.(!next)) (Lexing.from_string ""))

let () =
  let job, rounds =
    match Sys.argv.(1) with
    | "lex" -> (lex, 100)
    | "parse" -> (parse, 200)
    | _ -> (lex_and_parse, 100)
  in
  let runs = List.init 10 (fun _ -> job (Sample.text pick)) in
  let total = ref 0 in
  for _ = 1 to rounds do
    List.iter (fun run -> total := !total + run ()) runs
  done;
  Printf.printf "%d\n" !total
