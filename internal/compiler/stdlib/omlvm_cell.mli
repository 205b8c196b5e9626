(** The stack of an LR parser as a list of cells, and the parser's input. *)

type t

val push : t -> int -> Obj.t -> Lexing.position -> Lexing.position -> t
(** [push below state value start stop] *)

val bottom_at : Lexing.position -> int -> t
(** The stack of an initial state. It is below itself. *)

val state : t -> int
val below : t -> t

val value : t -> 'a
(** Of a nonterminal. *)

val payload : t -> 'a
(** The argument of a token. *)

val argument_of : 'token -> Obj.t
(** Of a token that has one. *)

val start : t -> Lexing.position
val stop : t -> Lexing.position

val is_solid : Lexing.position -> Lexing.position -> bool
(** Whether a symbol with this start and stop has any token in it. *)

type 'token input

val input : (Lexing.lexbuf -> 'token) -> Lexing.lexbuf -> 'token input
val bottom : 'token input -> int -> t
val read : 'token input -> 'token

val no_token : unit -> 'token
(** Stands for a token that has not been read. *)

val read_unless : (Lexing.lexbuf -> 'token) -> Lexing.lexbuf -> 'token -> 'token
(** Reads a token, unless it is given one. *)

val push_token : 'token input -> t -> int -> 'token -> t
(** Pushes the last token read. *)
