(** The backtrace of the running thread's last exception. The machine keeps only one, for whichever
    thread raised last. *)

val set_recording : bool -> unit

(** Is empty unless backtraces are recorded. *)
val last : unit -> int array

(** Has [last] return a backtrace until the next exception. *)
val restore : int array -> unit
