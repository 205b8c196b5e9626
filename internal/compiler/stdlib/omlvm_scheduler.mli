(** The scheduler, which switches between the threads of Omlvm_threads.

    Each thread but the main one is a fiber. To stop, a thread yields to the scheduler's loop, and
    the effect handlers in between pass that on unseen. The main thread has no loop under it, and
    nor has a function that Go has called, such as a finaliser. Such a thread runs the loop on top
    of its own stack, until its turn comes again.

    Threads switch only at safe points, which are the entries of functions and the turns of loops.
    So code that has neither is atomic. Anything longer runs within [exclusively]. *)

open Omlvm_threads

(** Calls a function that nothing may interrupt. It must not call the program's own code, nor
    [exclusively] again. Near the end of the stack, this raises [Stack_overflow] at once, and not
    in the middle of a change. *)
val exclusively : ('a -> 'b) -> 'a -> 'b

(** {1 Within [exclusively]} *)

(** [wait what leave] gives [leave] a ticket, and returns once that is used. Meanwhile the thread
    may run signal handlers, and raises what they raise. [what] and [detail] serve in reports. *)
val wait : ?detail:(unit -> string) -> string -> (ticket -> unit) -> unit

(** {1 Outside it} *)

(** Starts a thread in a domain. The function must not raise. *)
val spawn : (unit -> domain) -> (unit -> unit) -> thread

(** Lets all the threads that are ready go first. *)
val yield : unit -> unit

(** Lets the other domains go first. *)
val relax : unit -> unit

(** Ends the running thread where it is. The main thread returns once all others have ended. *)
val quit : unit -> unit
