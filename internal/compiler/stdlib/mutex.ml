module Thread = Stdlib__Thread

(* The holder is a thread's id. *)
type t = { mutable holder : int }

let nobody = -1
let caller () = Thread.id (Thread.self ())
let create () = { holder = nobody }

let try_lock m =
  let is_free = m.holder = nobody in
  if is_free then m.holder <- caller ();
  is_free

let lock m =
  if m.holder = caller () then raise (Sys_error "Mutex.lock: Resource deadlock avoided");
  if not (try_lock m) then
    failwith "Mutex.lock: another thread holds the lock, and in omlvm a thread cannot wait for another"

let unlock m =
  if m.holder <> caller () then raise (Sys_error "Mutex.unlock: Operation not permitted");
  m.holder <- nobody

let protect m f =
  lock m;
  Fun.protect f ~finally:(fun () -> unlock m)
