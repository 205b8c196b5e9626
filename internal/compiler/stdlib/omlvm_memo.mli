(** Remembers what a function gave for the formats that a program has used lately. A table holds
    a bounded number of short formats, so a program that makes formats for ever does not fill it. *)

type 'a t

(** [create read]: [read] must have no effect, since it may be applied to a text again. *)
val create : (string -> 'a) -> 'a t

(** [find t text] is [read text]. The text must never change. *)
val find : 'a t -> string -> 'a
