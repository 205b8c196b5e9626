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

(** Is called both before and after a domain runs. *)
val exchange : values -> unit
