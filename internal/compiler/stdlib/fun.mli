(** Combinators, and clean-up that runs however a computation ends. *)

external id : 'a -> 'a = "%identity"
val const : 'a -> (_ -> 'a)
(*$ since 5.2 *)
val compose : ('b -> 'c) -> ('a -> 'b) -> 'a -> 'c
(*$ end *)
val flip : ('a -> 'b -> 'c) -> ('b -> 'a -> 'c)
val negate : ('a -> bool) -> ('a -> bool)
val protect : finally:(unit -> unit) -> (unit -> 'a) -> 'a

exception Finally_raised of exn
