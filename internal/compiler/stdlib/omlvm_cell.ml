(* The value of a terminal is its token. *)
type t = { state : int; value : Obj.t; below : t; start : Lexing.position; stop : Lexing.position }

let state cell = cell.state
let below cell = cell.below
let value cell = Obj.obj cell.value
let payload cell = Obj.obj (Obj.field cell.value 0)
let start cell = cell.start
let stop cell = cell.stop
let is_solid (start : Lexing.position) stop = start != stop

type 'token input = { lexer : Lexing.lexbuf -> 'token; lexbuf : Lexing.lexbuf }

let input lexer lexbuf = { lexer; lexbuf }
let read input = input.lexer input.lexbuf
let absent = Obj.repr (ref ())
let no_token () = Obj.obj absent
let read_unless input token = if Obj.repr token == absent then read input else token
let push below state value start stop = { state; value; start; stop; below }
let push_bare (below : t) (state : int) (value : Obj.t) : t = Obj.magic (state, value, below)
let push_token { lexbuf; _ } below state token = push below state (Obj.repr token) lexbuf.lex_start_p lexbuf.lex_curr_p

let bottom_at here state =
  let rec cell = { state; value = Obj.repr (); start = here; stop = here; below = cell } in
  cell

let bottom input state = bottom_at input.lexbuf.lex_curr_p state
