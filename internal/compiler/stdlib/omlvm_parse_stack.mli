(** The stack of an LR parser. The functions of [Parsing] that give positions read the stack of
    the parse under way, whether it runs ocamlyacc's tables or a compiled .mly file. *)

(** The four arrays are parallel: a symbol has a state, a value and two positions. The entry 0
    stands for no symbol. *)
type t = private {
  mutable states : int array;
  mutable values : Obj.t array;
  mutable starts : Lexing.position array;
  mutable ends : Lexing.position array;
  mutable top : int;
  mutable rule_base : int;  (** the entry below the symbols of the rule last begun *)
  mutable rule_length : int;
}

val with_new : (t -> 'a) -> 'a
(** Runs a parse on an empty stack, which is the current one meanwhile. *)

val state : t -> int
val push : t -> int -> Obj.t -> Lexing.position -> Lexing.position -> unit
val pop : t -> unit

val begin_rule : t -> int -> unit
(** Says how many symbols on top are the right-hand side of the action about to run. *)

val end_rule : t -> int -> Obj.t -> unit
(** Replaces those symbols with one, which has the given state and value. *)

val abandon_rule : t -> unit
(** For an action that raises [Parse_error]: drops its symbols but the first, so that recovery
    starts there. *)

val pass_over_rule : t -> int -> unit
(** For an action that raises [Parse_error] while tokens are being dropped. As in OCaml, the rule
    counts as reduced, and has the value of its first symbol, whatever the type of that. *)

val with_cells : (unit -> 'a) -> 'a
(** Runs a parse whose stack is a list of cells, and which calls [begin_rule_on] before each action. *)

val begin_rule_on : Omlvm_cell.t -> int -> unit

val positions_are_read : unit -> bool
(** Whether the program has any use of the three functions below. *)

val rule_length : unit -> int
(** Of the rule last begun in the parse under way. Its symbols are counted from 1. *)

val symbol_start : int -> Lexing.position
val symbol_end : int -> Lexing.position

val tracing : bool ref
(** The flag of [Parsing.set_trace]. *)
