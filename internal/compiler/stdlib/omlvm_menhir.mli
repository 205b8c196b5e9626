(** Runs the tables of grammars in Menhir's language, which the compiler's package menhir describes. *)

type 'token t

type 'token parse
(** A run of a parser. *)

type 'token reducer = 'token parse -> Omlvm_cell.t -> 'token -> Obj.t
(** Runs the action of a production, and then calls [goto]. The token is the lookahead. *)

val make :
  states:string -> actions:string -> gotos:string -> tokens:'token array -> error:exn -> recovers:bool ->
  starts:int -> 'token reducer array -> 'token t
(** [tokens] has a sample of each. [recovers] chooses Menhir's legacy strategy for errors. *)

val run : 'token t -> int -> (Lexing.lexbuf -> 'token) -> Lexing.lexbuf -> Obj.t
(** Parses from an initial state. *)

val goto : int -> 'token parse -> Omlvm_cell.t -> Obj.t -> Lexing.position -> Lexing.position ->
  'token -> Obj.t
(** Pushes a nonterminal with its value and positions, and parses on. *)

(** {1 Single steps, for the incremental API} *)

type decision = Always of int | Reduce of int | Shift of int | Fail

val decide : 'token t -> int -> 'token option -> decision
(** What a state does with a token, or else with the terminal [error]. *)

val reads : 'token t -> int -> bool
val may_reduce : 'token t -> int -> int -> bool
val accepts : 'token t -> int -> bool
val reduce_once : 'token t -> int -> Omlvm_cell.t -> Omlvm_cell.t
val error : 'token t -> exn

type patience = int option
(** How many more times a parse may shift [error] without reading a token. It starts as [None]. *)

val lose_patience : 'token t -> Omlvm_cell.t -> patience -> patience
val is_exhausted : patience -> bool
