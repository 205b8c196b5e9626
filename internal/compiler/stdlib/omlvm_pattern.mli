(** The syntax of [Str]'s regular expressions. *)

type t =
  | Char of char
  | Set of Omlvm_charset.t
  | Line_start
  | Line_end
  | Word_boundary
  | Back_reference of int
  | Group of int * t
  | Sequence of t list  (** from the last to the first *)
  | Choice of t * t list  (** the last alternative, and the others from the last to the first *)
  | Optional of t
  | Star of t
  | Plus of t

val parse : fold_case:bool -> string -> t * int
(** Also returns the highest number of a group that is defined or referred to, or 0.
    @raise Failure if the text is malformed. *)
