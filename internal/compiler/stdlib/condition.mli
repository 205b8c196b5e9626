(** Conditions, on which a thread waits until another says that something has changed. *)

type t

val create : unit -> t

val wait : t -> Mutex.t -> unit
(** Releases the mutex and starts to wait, as one step. It holds the mutex again when it returns. *)

val signal : t -> unit
(** Wakes the thread that has waited longest, if any. *)

val broadcast : t -> unit
(** Wakes all the threads that wait. *)
