(** Compiles regular expressions for the machine's matcher, and calls it. *)

type t

val compile : fold_case:bool -> string -> t

val groups : t -> int
(** The number of groups, with group 0, which is the whole match. *)

type search =
  | Here
  | Here_or_prefix  (** Running out of text counts as a match. *)
  | Forward
  | Backward

external run : t -> search -> string -> int -> int array = "regexp_run"
(** Searches from a position within the string. The result is empty if there is no match. Otherwise
    group [n] lies between its elements [2n] and [2n + 1], unless one of those is negative. *)

(** [may_match_at r s i] is a quick test, which is false only if no match, whole or partial, starts
    at [i]. That must not be negative. *)
val may_match_at : t -> string -> int -> bool
