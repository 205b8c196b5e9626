(** Variables of which each domain has its own.

    A variable always holds the value of the domain that runs, so reading one costs no more than
    reading a reference. The scheduler exchanges the values when it switches domains. *)

type 'a t = { mutable value : 'a }

(** [create value ~for_child] has [for_child] make a new domain's value from its parent's. *)
val create : 'a -> for_child:('a -> 'a) -> 'a t

(** What a domain keeps while it does not run. While it runs, these are the main domain's. *)
type values

(** Those of the main domain, which needs no place of its own. *)
val nothing : values

val for_child : unit -> values

(** Gives the variables a domain's values, in exchange for the main domain's. *)
val put_in : values -> unit

(** Undoes [put_in], even if a limit has stopped either of them half way. *)
val take_out : values -> unit
