(** Runs the parsers of grammars in ocamlyacc's language. The compiler's package yacc describes
    their tables. *)

type stack

type 'token t = {
  states : string;
  terminals : string;
  gotos : string;
  productions : string;
  terminal_count : int;
  nonterminal_count : int;
  eof : int;  (** the terminal that recovery may not drop *)
  token_names : string;  (** a line for each terminal *)
  terminal_of : 'token -> int;
  value_of : 'token -> Obj.t;
  report : string -> unit;
  actions : (stack -> Obj.t) array;  (** a production past these accepts the input *)
}

val run : 'token t -> int -> (Lexing.lexbuf -> 'token) -> Lexing.lexbuf -> 'a
(** Parses from an initial state. *)

type 'token functions = (Lexing.lexbuf -> 'token) -> Lexing.lexbuf -> Obj.t

val run_fastest :
  'token t -> lean:'token functions -> placed:'token functions -> int -> (Lexing.lexbuf -> 'token) -> Lexing.lexbuf -> 'a
(** Like [run], but prefers the same parser as functions, which is faster. That cannot trace, and
    does not show a [parse_error] the positions that ocamlyacc's would. The [lean] functions need
    keep no positions, and run only if the program cannot ask for one. *)

val value : stack -> int -> 'a
(** The value of a symbol of the production being reduced, counted from 1. *)
