(** Characters, which are bytes. The case functions without [_ascii] in their names read them as
    Latin-1. *)

external code : char -> int = "%identity"
val chr : int -> char
val escaped : char -> string
val lowercase : char -> char
val uppercase : char -> char
val lowercase_ascii : char -> char
val uppercase_ascii : char -> char

type t = char

val compare : t -> t -> int
val equal : t -> t -> bool
external unsafe_chr : int -> char = "%identity"

(*$ since 5.1 *)
val seeded_hash : int -> t -> int
val hash : t -> int
(*$ end *)
