open Omlvm_threads
open Omlvm_lock

type t = Omlvm_lock.t

let create = create

(* These three have no safe point between looking at the holder and changing it. *)

let try_lock m =
  let is_free = m.held_by = nobody in
  if is_free then m.held_by <- shared.current.id;
  is_free

let lock m =
  if m.held_by = nobody then m.held_by <- shared.current.id
  else if m.held_by = shared.current.id then raise (Sys_error "Mutex.lock: Resource deadlock avoided")
  else Omlvm_scheduler.exclusively acquire m

let unlock m =
  if m.held_by <> shared.current.id then raise (Sys_error "Mutex.unlock: Operation not permitted")
  else if m.is_wanted then Omlvm_scheduler.exclusively release m
  else m.held_by <- nobody

(*$ since 5.1 *)
external reraise : exn -> 'a = "%reraise"

let protect m f =
  lock m;
  match f () with
  | result ->
    unlock m;
    result
  | exception e ->
    unlock m;
    reraise e
(*$ end *)
