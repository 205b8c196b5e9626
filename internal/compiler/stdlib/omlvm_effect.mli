(*$ since 5.0 *)
(** Effect handlers, on fibers. Types are erased here: [Effect] and the compiler give them back.

    A handler is the code that resumes a fiber, and looks at the message with which that stops. To
    perform an effect is to yield it. A handler that has no case for an effect yields it in turn,
    and gives its own fiber the answer. So a continuation is always one fiber: any others wait
    within it, held by its frames. *)

exception Unhandled : 'a eff -> exn
exception Continuation_already_resumed

type continuation

(** What to do with the result, an exception or an effect of a fiber. *)
type handler = {
  on_return : Obj.t -> Obj.t;
  on_exception : exn -> Obj.t;
  on_effect : Obj.t -> continuation -> Obj.t;
}

val perform : 'a eff -> 'a

(** [handle body on_return on_exception on_effect] runs [body ()] under a deep handler. *)
val handle :
  (unit -> Obj.t) -> (Obj.t -> Obj.t) -> (exn -> Obj.t) -> (Obj.t -> continuation -> Obj.t) -> Obj.t

(** What [on_effect] does with an effect that it has no case for. *)
val pass : Obj.t -> continuation -> Obj.t

(** These resume a continuation under the handler that it had. *)

val continue : continuation -> Obj.t -> Obj.t
val discontinue : continuation -> exn -> Obj.t

(** These resume it under another. *)

val continue_with : continuation -> Obj.t -> handler -> Obj.t
val discontinue_with : continuation -> exn -> handler -> Obj.t

(** [suspended f] is a continuation that applies [f]. It has no handler of its own. *)
val suspended : (Obj.t -> Obj.t) -> continuation

val callstack : continuation -> int -> int array
