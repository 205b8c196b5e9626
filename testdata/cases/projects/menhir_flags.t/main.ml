open Tokens
module I = Parser.MenhirInterpreter

let lexer tokens =
  let tokens = Queue.of_seq (List.to_seq tokens) in
  fun _ -> Queue.pop tokens

let lexbuf = Lexing.from_string ""
let faulty = [ INT 1; PLUS; INT 2; SEMI; INT 3; INT 4; SEMI; EOF ]
let () = List.iter (Printf.printf "%d ") (Parser.main (lexer faulty) lexbuf)

let explain before failed =
  let fits token = I.acceptable before token Lexing.dummy_pos in
  match failed with
  | I.HandlingError env ->
    Printf.printf "\nstate %d, + %b, EOF %b, %b\n" (I.current_state_number env) (fits PLUS) (fits EOF) (I.get 9 env = None)
  | _ -> ()

let () =
  I.loop_handle_undo ignore explain (I.lexer_lexbuf_to_supplier (lexer faulty) lexbuf) (Parser.Incremental.main Lexing.dummy_pos)

let strictly tokens =
  match Strict.main (lexer tokens) lexbuf with
  | n -> Printf.printf "%d\n" n
  | exception Failure message -> print_endline message
  | exception Parsing.Parse_error -> print_endline "Parse_error"

let () = List.iter strictly [ [ INT 5; SEMI ]; [ INT 5; INT 6 ]; [ SEMI ] ]
