(** Menhir's incremental API, as its manual describes it. The deprecated [stack] is left out. *)

module type S = sig
  type token
  type production
  type 'a env

  type 'a checkpoint = private
    | InputNeeded of 'a env
    | Shifting of 'a env * 'a env * bool
    | AboutToReduce of 'a env * production
    | HandlingError of 'a env
    | Accepted of 'a
    | Rejected

  type strategy = [ `Legacy | `Simplified ]
  type supplier = unit -> token * Lexing.position * Lexing.position
  type 'a lr1state
  type element = Element : 'a lr1state * 'a * Lexing.position * Lexing.position -> element

  val offer : 'a checkpoint -> token * Lexing.position * Lexing.position -> 'a checkpoint
  val resume : ?strategy:strategy -> 'a checkpoint -> 'a checkpoint
  val lexer_lexbuf_to_supplier : (Lexing.lexbuf -> token) -> Lexing.lexbuf -> supplier
  val loop : ?strategy:strategy -> supplier -> 'a checkpoint -> 'a
  val loop_handle : ('a -> 'answer) -> ('a checkpoint -> 'answer) -> supplier -> 'a checkpoint -> 'answer

  val loop_handle_undo :
    ('a -> 'answer) -> ('a checkpoint -> 'a checkpoint -> 'answer) -> supplier -> 'a checkpoint -> 'answer

  val shifts : 'a checkpoint -> 'a env option
  val acceptable : 'a checkpoint -> token -> Lexing.position -> bool
  val number : _ lr1state -> int
  val production_index : production -> int
  val find_production : int -> production
  val top : 'a env -> element option
  val pop_many : int -> 'a env -> 'a env option
  val get : int -> 'a env -> element option
  val current_state_number : 'a env -> int
  val equal : 'a env -> 'a env -> bool
  val positions : 'a env -> Lexing.position * Lexing.position
  val env_has_default_reduction : 'a env -> bool
  val state_has_default_reduction : _ lr1state -> bool
  val pop : 'a env -> 'a env option
  val force_reduction : production -> 'a env -> 'a env
  val input_needed : 'a env -> 'a checkpoint
end

module type PARSER = sig
  type token

  val tables : token Omlvm_menhir.t

  val numbers : string
  (** For each state, in 16 bits, the number that Menhir would give it. *)
end

module Make (P : PARSER) : sig
  include S with type token = P.token

  val begin_at : int -> Lexing.position -> 'a checkpoint
  (** Starts a parse from an initial state. *)
end
