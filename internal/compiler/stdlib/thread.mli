(** Threads. They take turns on one processor: one gives way when it waits, and after a fixed number
    of steps. *)

type t

val create : ('a -> 'b) -> 'a -> t
(** [create f x] has a new thread compute [f x]. An exception that leaves it is printed on stderr. *)

val self : unit -> t
val id : t -> int
(*$ since 4.14 *)

exception Exit
(** Ends a thread in silence. *)

val exit : unit -> unit
(** Raises [Exit]. *)
(*$ until 4.13 *)

val exit : unit -> unit
(** Ends the calling thread at once: no handler of exceptions runs. If that is the main thread, the
    program ends with the last of the others. *)

val kill : t -> unit
(** Raises [Invalid_argument], as in OCaml. *)
(*$ end *)

val delay : float -> unit
(** Sleeps for so many seconds. *)

val join : t -> unit
(** Waits until a thread has ended. *)

val yield : unit -> unit
(** Lets the threads that are ready go first. *)
(*$ until 4.13 *)

val wait_read : Unix.file_descr -> unit
(** Does nothing, as in OCaml. Nor does [wait_write]. *)

val wait_write : Unix.file_descr -> unit
(*$ end *)

val wait_timed_read : Unix.file_descr -> float -> bool
(** Whether a descriptor has input within so many seconds. *)

val wait_timed_write : Unix.file_descr -> float -> bool

val select :
  Unix.file_descr list -> Unix.file_descr list -> Unix.file_descr list -> float ->
  Unix.file_descr list * Unix.file_descr list * Unix.file_descr list

val wait_pid : int -> int * Unix.process_status

val sigmask : Unix.sigprocmask_command -> int list -> int list
(** Changes the signals that the calling thread blocks, and returns those that it blocked before. A
    new thread starts with those of its creator. *)

val wait_signal : int list -> int
(** Takes one of the signals when it comes, and runs no handler. Every thread should block them. *)
(*$ since 4.14 *)

val default_uncaught_exception_handler : exn -> unit
val set_uncaught_exception_handler : (exn -> unit) -> unit
(*$ end *)
