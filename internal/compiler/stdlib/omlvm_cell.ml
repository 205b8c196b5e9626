(* The value of a terminal is its token. The shorter cells of the compiler's package direct rely on
   the order of the first three fields. *)
type t = { below : t; stop : Lexing.position; start : Lexing.position; value : Obj.t; state : int }

let state cell = cell.state
let below cell = cell.below
let value cell = Obj.obj cell.value

type with_argument = { argument : Obj.t }

let argument_of token = (Obj.magic token : with_argument).argument
let payload cell = Obj.obj (argument_of cell.value)
let start cell = cell.start
let stop cell = cell.stop
let is_solid (start : Lexing.position) stop = start != stop

type 'token input = { lexer : Lexing.lexbuf -> 'token; lexbuf : Lexing.lexbuf }

let input lexer lexbuf = { lexer; lexbuf }
let read input = input.lexer input.lexbuf

(* No constructor has a negative number. *)
let absent = -1
let no_token () = Obj.magic absent
let read_unless lexer (lexbuf : Lexing.lexbuf) token = if Obj.repr token == Obj.repr absent then lexer lexbuf else token
let push below state value start stop = { state; value; start; stop; below }
let push_token { lexbuf; _ } below state token = push below state (Obj.repr token) lexbuf.lex_start_p lexbuf.lex_curr_p

let bottom_at here state =
  let rec cell = { state; value = Obj.repr (); start = here; stop = here; below = cell } in
  cell

let bottom input state = bottom_at input.lexbuf.lex_curr_p state
