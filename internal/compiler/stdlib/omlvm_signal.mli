(* Signals and timers, for Sys and Unix. Signals have OCaml's numbers, or else the system's. *)

type behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

(* Sys.signal. *)
val signal : int -> behavior -> behavior

(* Delivers a signal to this program. It returns false, and does nothing, for a number that only the
   system can act on: one that kills or suspends the process, or that is no signal. *)
val send_to_self : int -> bool

(* Replaces the blocked signals (0), adds to them (1) or takes from them (2). It returns the last. *)
val mask : int -> int list -> int list
val pending : unit -> int list

(* For the scheduler, since each thread has a mask: what the host blocks now, and whether it has
   ever been told to block anything. *)
val own_mask : int list ref
val set_own_mask : int list -> unit
val has_masked : bool ref

(* Wait until a handler has run. The first blocks just the signals given, meanwhile. *)
val suspend : int list -> unit
val pause : unit -> unit

(* A timer is a position in Unix.interval_timer. Times are in seconds. *)

(* The interval, and the time left. *)
val timer : int -> float * float

(* It returns false if the program is granted no clock. *)
val set_timer : int -> interval:float -> value:float -> bool
