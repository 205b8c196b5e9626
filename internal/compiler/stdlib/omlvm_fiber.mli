(** Fibers: coroutines with stacks of their own, on which effect handlers and threads are built.

    The code that resumes a fiber gets back one message, when the fiber stops. An effect is its own
    message, so that performing it allocates nothing. The tag tells it from the others. *)

type t

(** What a fiber yields or returns. *)
type message = Obj.t

(** A message that is not an effect. An effect has the tag 0, or that of an extension constructor,
    so [Effect] is never built, and only keeps its tag from the others. *)
type other =
  | Effect of Obj.t
  | Returned of Obj.t  (** The fiber has ended with this result. *)
  | Failed of exn  (** The fiber has ended with this exception. *)
  | Request of Obj.t  (** For the scheduler of threads. Handlers pass it on unseen. *)

external create : unit -> t = "fiber_new"

(** [start fiber body] runs a new fiber. *)
external start : t -> (unit -> message) -> message = "%fiber_resume"

(** [resume fiber answer] has the [yield] of a suspended fiber return. *)
external resume : t -> Obj.t -> message = "%fiber_resume"

(** [resume_raising fiber e] has it raise instead. *)
external resume_raising : t -> exn -> message = "%fiber_raise"

(** Suspends the running fiber. It may be called only if [can_yield ()]. *)
external yield : message -> Obj.t = "%fiber_yield"

(** Whether a fiber is running, within the present call from Go. *)
external can_yield : unit -> bool = "%fiber_can_yield"

(** [callstack fiber n] is the top [n] frames of a suspended fiber, as a raw backtrace. *)
external callstack : t -> int -> int array = "fiber_callstack"

(** [preempt scheduler steps] starts a turn of so many steps. At the end of each turn, [scheduler]
    is called on the running stack, at a safe point. *)
external preempt : (unit -> unit) -> int -> unit = "fiber_preempt"

(** [stop_preempting () 0] ends that. *)
external stop_preempting : unit -> int -> unit = "fiber_preempt"

(** [outcome f x] is the message [Returned (f x)], or else [Failed]. *)
val outcome : ('a -> 'b) -> 'a -> message

val is_effect : message -> bool
