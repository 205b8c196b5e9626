(** Locks for [Thread]. *)

type t

val create : unit -> t

val lock : t -> unit
(** Raises [Sys_error] if the caller holds the lock, and [Failure] if another thread does, since
    a thread cannot wait. *)

val try_lock : t -> bool

val unlock : t -> unit
(** Raises [Sys_error] unless the caller holds the lock. *)
(*$ since 5.1 *)

val protect : t -> (unit -> 'a) -> 'a
(** Calls a function with the lock held, and releases it even if that raises. *)
(*$ end *)
