(** The threads that wait for time to pass or for the host. Only the scheduler calls this, while it
    is busy. The terms of a wait are the host's: see threads.go in internal/vm/host. *)

type wait

(** Has a ticket used once the terms are met. *)
val add : Omlvm_threads.ticket -> int array -> wait

(** Forgets a wait, and says how it has ended. *)
val remove : wait -> Omlvm_hooks.awaited

(** Wakes the threads whose terms are met now. *)
val poll : unit -> unit

type idled =
  | Polled
  | Signalled  (** A signal awaits its handler. *)
  | Hopeless  (** Nothing outside can ever wake a thread. *)

(** Waits until some terms may be met, and then does as [poll]. *)
val idle : unit -> idled

(** Whether any thread waits on a descriptor. *)
val is_watched : int -> bool

(** Ends the waits on a descriptor, with the given outcome. *)
val end_waits_on : int -> Omlvm_hooks.awaited -> unit
