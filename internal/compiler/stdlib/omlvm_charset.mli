(** Sets of characters, for regular expressions. *)

type t = private string
(** Bit [c mod 8] of byte [c / 8] is set if the character of code [c] is in the set. *)

val all : t
val singleton : char -> t
val of_ranges : (char * char) list -> t
val complement : t -> t
val union : t -> t -> t
val disjoint : t -> t -> bool

val in_either_case : t -> t
(** Adds the other case of each Latin-1 letter. *)
