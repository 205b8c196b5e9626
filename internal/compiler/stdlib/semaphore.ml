open Omlvm_threads
module Scheduler = Omlvm_scheduler

(* A permit goes straight to a thread that waits, so there are none while any does. *)
type semaphore = { mutable permits : int; takers : unit line }

let with_permits permits = { permits; takers = new_line () }

let try_acquire s =
  let has_permit = s.permits > 0 in
  if has_permit then s.permits <- s.permits - 1;
  has_permit

let take s =
  if not (try_acquire s) then Scheduler.wait "a semaphore" (fun ticket -> join_line s.takers ticket ())

let acquire s = if not (try_acquire s) then Scheduler.exclusively take s

let release_with add s =
  Scheduler.exclusively (fun s -> if Option.is_none (wake_first s.takers) then add s) s

module Counting = struct
  type t = semaphore

  let make permits =
    if permits < 0 then invalid_arg "Semaphore.Counting.init: wrong initial value";
    with_permits permits

  let add s =
    if s.permits = max_int then raise (Sys_error "Semaphore.Counting.release: overflow");
    s.permits <- s.permits + 1

  let release s = release_with add s
  let acquire = acquire
  let try_acquire = try_acquire
  let get_value s = s.permits
end

module Binary = struct
  type t = semaphore

  let make is_free = with_permits (Bool.to_int is_free)
  let release s = release_with (fun s -> s.permits <- 1) s
  let acquire = acquire
  let try_acquire = try_acquire
end
