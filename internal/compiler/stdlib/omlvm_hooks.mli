(* The points at which other units of the library act inside Stdlib, which cannot name them. *)

type 'a hook = { mutable current : 'a }

(* What [at_exit] has registered, in the order in which it is to run. *)
val exit_actions : (unit -> unit) list hook

(* Is given the path of each file that is about to be opened. *)
val before_open : (string -> unit) hook

(* How a thread's wait for the host has ended: it may ask again, its deadline has come, a signal's
   handler has run, or another thread has closed the descriptor. *)
type awaited = Ready | Timed_out | Interrupted | Closed

(* The scheduler of threads, once there is one. It is told of each descriptor about to be closed. *)
type threads = { await : int array -> awaited; before_close : int -> unit }

val threads : threads option hook

(* Lets other threads run until the host's terms are met: see threads.go in internal/vm/host. *)
val await : int array -> awaited

(* The same, for a request that can only be tried again and again. *)
val await_retry : unit -> unit
