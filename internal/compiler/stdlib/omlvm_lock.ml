(* To release a lock wakes the first thread that waits, but leaves the lock free, so that a thread
   can go on locking and unlocking until its turn ends. If the woken one then finds the lock held
   again, it is handed the lock the next time. So none waits for ever. *)

open Omlvm_threads

type t = { serial : int; mutable held_by : int; mutable is_wanted : bool; rivals : rival line }
and rival = { thread_id : int; was_passed_over : bool }

let nobody = -1
let last_serial = ref 0

let create () =
  let rivals = new_line () in
  incr last_serial;
  { serial = !last_serial; held_by = nobody; is_wanted = false; rivals }

let release m =
  m.held_by <-
    (match wake_first m.rivals with
     | Some { thread_id; was_passed_over = true } -> thread_id
     | Some _ | None -> nobody);
  m.is_wanted <- not (is_deserted m.rivals)

let rec contend m rival =
  if m.held_by = nobody then m.held_by <- rival.thread_id
  else if m.held_by <> rival.thread_id then begin
    let detail () = if m.held_by = nobody then "" else " that thread " ^ string_of_int m.held_by ^ " holds" in
    m.is_wanted <- true;
    Omlvm_scheduler.wait ~detail "a mutex" (fun ticket -> join_line m.rivals ticket rival);
    contend m { rival with was_passed_over = true }
  end

(* A signal handler may raise in a thread that has just been woken, which then passes that on. *)
let acquire m =
  let thread_id = shared.current.id in
  try contend m { thread_id; was_passed_over = false }
  with e ->
    if m.held_by = nobody || m.held_by = thread_id then release m;
    raise e
