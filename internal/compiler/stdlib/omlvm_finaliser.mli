(** Finalisers in threads other than the main one.

    The machine runs a finaliser as a call from Go. If that waits, the scheduler's loop runs on top
    of it, and the main thread, which lies underneath, cannot go on to release a lock. So in the
    other threads the scheduler runs finalisers itself, as ordinary calls. *)

(** Runs the finalisers that are due, until one raises. *)
val run_due : unit -> unit
