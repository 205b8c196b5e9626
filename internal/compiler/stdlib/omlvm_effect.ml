(*$ since 5.0 *)
open Omlvm_fiber

exception Unhandled : 'a eff -> exn
exception Continuation_already_resumed

(* The debugger reads these fields. *)
type continuation = {
  mutable fiber : t;  (* the integer 0 once resumed *)
  within : t list;  (* the fibers that wait within it, from the outermost *)
  handler : handler;
}

and handler = {
  on_return : Obj.t -> Obj.t;
  on_exception : exn -> Obj.t;
  on_effect : Obj.t -> continuation -> Obj.t;
}

external set_fiber : continuation -> int -> unit = "%setfield0"
external reraise : exn -> 'a = "%reraise"

let perform e = if can_yield () then Obj.obj (yield (Obj.repr e)) else raise (Unhandled e)

(* No safe point lies between the test and the store, so only one thread can get the fiber. *)
let take k =
  let fiber = k.fiber in
  if Obj.is_int (Obj.repr fiber) then raise Continuation_already_resumed;
  set_fiber k 0;
  fiber

(* Every call of a handler's function is a tail call, so a handler that resumes at once takes no
   more stack each time. *)
let rec receive handler fiber message =
  if is_effect message then handler.on_effect message { fiber; within = []; handler }
  else
    match (Obj.obj message : other) with
    | Returned result -> handler.on_return result
    | Failed e -> handler.on_exception e
    | Passed (inner, within) when is_effect inner -> handler.on_effect inner { fiber; within; handler }
    | Passed (request, within) -> ask_further_out handler fiber request within
    | Request _ | Effect _ -> ask_further_out handler fiber message []

(* Has the handlers further out answer a fiber's effect or request, and goes on with the fiber. *)
and ask_further_out handler fiber message within =
  receive handler fiber
    (if can_yield () then
       match yield (Obj.repr (Passed (message, fiber :: within))) with
       | answer -> resume fiber answer
       | exception e -> resume_raising fiber e
     else if is_effect message then resume_raising fiber (Unhandled (Obj.obj message))
     else resume_raising fiber No_scheduler)

let pass e { fiber; within; handler } = ask_further_out handler fiber e within

let handle body on_return on_exception on_effect =
  let handler = { on_return; on_exception; on_effect } in
  let fiber = create () in
  receive handler fiber (start fiber (fun () -> outcome body ()))

let continue_with k answer handler =
  let fiber = take k in
  receive handler fiber (resume fiber answer)

let discontinue_with k e handler =
  let fiber = take k in
  receive handler fiber (resume_raising fiber e)

let continue k answer = continue_with k answer k.handler
let discontinue k e = discontinue_with k e k.handler

(* The fiber is run as far as a yield, so that it is resumed as any other is. A thread switch on
   the way there is passed on like any request. *)
let suspended f =
  let wait_then_apply () = f (yield (Obj.repr (Effect (Obj.repr ())))) in
  Obj.obj (handle wait_then_apply Fun.id reraise (fun _ k -> Obj.repr k))

let callstack k n = if Obj.is_int (Obj.repr k.fiber) then [||] else frames (k.fiber :: k.within) n
