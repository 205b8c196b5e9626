(** Fibers: coroutines with stacks of their own, on which effect handlers and threads are built.

    The code that resumes a fiber gets back one message, when the fiber stops. An effect is its own
    message, so that performing it allocates nothing. The tag tells it from the others. *)

type t

(** What a fiber yields or returns. *)
type message = Obj.t

(** The other messages. An effect has the tag 0, or that of an extension constructor,
    so [Effect] stands for any effect with arguments. *)
type other =
  | Effect of Obj.t
  | Returned of Obj.t  (** The fiber has ended with this result. *)
  | Failed of exn  (** The fiber has ended with this exception. *)
  | Request of Obj.t  (** For the scheduler of threads. Handlers pass it on unseen. *)
  | Passed of message * t list
      (** An effect or a request that handlers have passed on, and the fibers that wait within the
          one that yields this, from the outermost. *)

(** What the [yield] of a request raises if only handlers of effects lie under it. *)
exception No_scheduler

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

(** [frames fibers n] is the top [n] frames of some suspended fibers, each of which waits within the
    one before it. *)
val frames : t list -> int -> int array
