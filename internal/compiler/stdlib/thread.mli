(** Threads that run one after another: [create] runs its function to the end, and then returns.
    That is one of the schedules that OCaml may choose, and it serves programs that split their
    work and join it. Nothing here lets a thread wait for another to go on. *)

type t

val create : ('a -> 'b) -> 'a -> t
(** [create f x] runs [f x] as a new thread. An exception that leaves it is printed on stderr. *)

val self : unit -> t
val id : t -> int

val join : t -> unit
(** Raises [Failure] if the thread has not ended, since it cannot until the caller does. *)
(*$ since 4.14 *)

exception Exit
(** Ends a thread in silence. *)

val default_uncaught_exception_handler : exn -> unit
val set_uncaught_exception_handler : (exn -> unit) -> unit
(*$ end *)

val exit : unit -> unit
(** Ends the calling thread, by an exception. *)
