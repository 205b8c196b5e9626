(** Runs the parsers of grammars in Menhir's language. The compiler's package menhir describes
    their tables. *)

type 'token t

type 'token parse
(** A run of a parser. *)

type cell
(** The top of a stack of symbols. *)

type 'token reducer = 'token parse -> cell -> 'token -> Obj.t
(** Runs the action of a production, and then calls [goto]. The token is the lookahead. *)

val make :
  states:string -> actions:string -> gotos:string -> tokens:'token array -> error:exn -> recovers:bool ->
  starts:int -> 'token reducer array -> 'token t
(** [tokens] has a sample of each. [recovers] chooses Menhir's legacy strategy for errors. *)

val run : 'token t -> int -> (Lexing.lexbuf -> 'token) -> Lexing.lexbuf -> Obj.t
(** Parses from an initial state. *)

val goto : int -> 'token parse -> cell -> Obj.t -> Lexing.position -> Lexing.position -> 'token -> Obj.t
(** Pushes a nonterminal with its value and positions, and parses on. *)

(** {1 For a parser that is code, and has no tables} *)

type 'token input

val input : (Lexing.lexbuf -> 'token) -> Lexing.lexbuf -> 'token input
val read : 'token input -> 'token

val bottom : 'token input -> int -> cell
(** The stack of an initial state. *)

val push_token : 'token input -> cell -> int -> 'token -> cell
val push : cell -> int -> Obj.t -> Lexing.position -> Lexing.position -> cell

(** {1 Single steps, for the incremental API} *)

type decision = Always of int | Reduce of int | Shift of int | Fail

val decide : 'token t -> int -> 'token option -> decision
(** What a state does with a token, or else with the terminal [error]. *)

val reads : 'token t -> int -> bool
val may_reduce : 'token t -> int -> int -> bool
val accepts : 'token t -> int -> bool
val reduce_once : 'token t -> int -> cell -> cell
val error : 'token t -> exn
val bottom_at : Lexing.position -> int -> cell

(** {1 Cells} *)

val state : cell -> int
val below : cell -> cell

val value : cell -> 'a
(** Of a nonterminal. *)

val payload : cell -> 'a
(** The argument of a token. *)

val start : cell -> Lexing.position
val stop : cell -> Lexing.position

val is_solid : Lexing.position -> Lexing.position -> bool
(** Whether a symbol with this start and stop has any token in it. *)
