(** What the actions of a grammar can ask of the parser. *)

val symbol_start : unit -> int
val symbol_end : unit -> int

val rhs_start : int -> int
(** The symbols of a right-hand side are counted from 1. *)

val rhs_end : int -> int

val symbol_start_pos : unit -> Lexing.position
(** Where the first symbol of the rule that is not empty starts, or else where the rule ends. *)

val symbol_end_pos : unit -> Lexing.position
val rhs_start_pos : int -> Lexing.position
val rhs_end_pos : int -> Lexing.position

val clear_parser : unit -> unit
(** Has nothing to do, since each parse has a stack of its own. *)

exception Parse_error
(** Ends a parse that cannot recover. Raised by an action, it starts recovery. *)

val set_trace : bool -> bool
(** Sets whether parsers print their steps on [stderr], and returns the previous setting. *)

(** What follows is for the code that OCaml's ocamlyacc writes. *)

type parser_env

type parse_tables = {
  actions : (parser_env -> Obj.t) array;
  transl_const : int array;
  transl_block : int array;
  lhs : string;
  len : string;
  defred : string;
  dgoto : string;
  sindex : string;
  rindex : string;
  gindex : string;
  tablesize : int;
  table : string;
  check : string;
  error_function : string -> unit;
  names_const : string;
  names_block : string;
}

exception YYexit of Obj.t

val yyparse : parse_tables -> int -> (Lexing.lexbuf -> 'a) -> Lexing.lexbuf -> 'b
val peek_val : parser_env -> int -> 'a

val is_current_lookahead : 'a -> bool
(** Whether the last call of [yyparse] that failed was looking at a token of this kind. *)

val parse_error : string -> unit
(** Does nothing. A grammar's header may define its own. *)
