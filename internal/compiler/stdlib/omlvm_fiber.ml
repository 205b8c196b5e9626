type t
type message = Obj.t

type other =
  | Effect of Obj.t
  | Returned of Obj.t
  | Failed of exn
  | Request of Obj.t
  | Passed of message * t list

exception No_scheduler

external create : unit -> t = "fiber_new"
external start : t -> (unit -> message) -> message = "%fiber_resume"
external resume : t -> Obj.t -> message = "%fiber_resume"
external resume_raising : t -> exn -> message = "%fiber_raise"
external yield : message -> Obj.t = "%fiber_yield"
external can_yield : unit -> bool = "%fiber_can_yield"
external callstack : t -> int -> int array = "fiber_callstack"
external preempt : (unit -> unit) -> int -> unit = "fiber_preempt"
external stop_preempting : unit -> int -> unit = "fiber_preempt"
external tag : message -> int = "%obj_tag"

let outcome f x =
  match f x with
  | result -> Obj.repr (Returned (Obj.repr result))
  | exception e -> Obj.repr (Failed e)

let last_other_tag = 4

let is_effect message =
  let tag = tag message in
  tag = 0 || tag > last_other_tag

let frames fibers n =
  let add_outer inner fiber = Array.append inner (callstack fiber (n - Array.length inner)) in
  List.fold_left add_outer [||] (List.rev fibers)
