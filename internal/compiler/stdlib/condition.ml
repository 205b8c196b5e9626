open Omlvm_threads
module Scheduler = Omlvm_scheduler

type t = unit line

external lock_of : Mutex.t -> Omlvm_lock.t = "%identity"

let create () : t = new_line ()

let wait condition mutex =
  let m = lock_of mutex in
  let release_and_wait () =
    Omlvm_lock.release m;
    match Scheduler.wait "a condition" (fun ticket -> join_line condition ticket ()) with
    | () -> Omlvm_lock.acquire m
    | exception e ->
      Omlvm_lock.acquire m;
      raise e
  in
  if m.held_by <> shared.current.id then raise (Sys_error "Condition.wait: Operation not permitted");
  Scheduler.exclusively release_and_wait ()

let signal condition = if not (is_deserted condition) then ignore (Scheduler.exclusively wake_first condition)
let broadcast condition = if not (is_deserted condition) then Scheduler.exclusively wake_all condition
