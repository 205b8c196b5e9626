(** Counts of strings. *)
type t

val empty : t
val add : t -> string -> t

val most_common : int -> t -> (string * int) list
(** At most that many strings, with their counts, the most frequent first. *)
