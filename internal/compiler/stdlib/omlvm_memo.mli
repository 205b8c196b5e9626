(** Remembers what a function gave for the formats or patterns that a program has used lately. A
    table holds at most 32 KB of short texts, however many the program makes. *)

type 'a t

(** [create read]: [read] must have no effect, since it may be applied to a text again. *)
val create : (string -> 'a) -> 'a t

(** [find t text] is [read text]. The text must never change. *)
val find : 'a t -> string -> 'a
