(** Locks, each of which at most one thread holds. *)

type t

val create : unit -> t

val lock : t -> unit
(** Waits until the lock is free. Raises [Sys_error] if the caller holds it. *)

val try_lock : t -> bool

val unlock : t -> unit
(** Raises [Sys_error] unless the caller holds the lock. *)
(*$ since 5.1 *)

val protect : t -> (unit -> 'a) -> 'a
(** Calls a function with the lock held, and releases it even if that raises. *)
(*$ end *)
