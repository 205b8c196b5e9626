(** Cells with operations that no other thread or domain can interrupt. *)

type !'a t

val make : 'a -> 'a t
(*$ since 5.2 *)
val make_contended : 'a -> 'a t
(*$ end *)
val get : 'a t -> 'a
val set : 'a t -> 'a -> unit
val exchange : 'a t -> 'a -> 'a
val compare_and_set : 'a t -> 'a -> 'a -> bool
val fetch_and_add : int t -> int -> int
val incr : int t -> unit
val decr : int t -> unit
