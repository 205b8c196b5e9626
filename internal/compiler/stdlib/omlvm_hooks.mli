(* The points at which other units of the library act inside Stdlib, which cannot name them. *)

type 'a hook = { mutable current : 'a }

(* What [at_exit] has registered, in the order in which it is to run. *)
val exit_actions : (unit -> unit) list hook

(* Is given the path of each file that is about to be opened. *)
val before_open : (string -> unit) hook
