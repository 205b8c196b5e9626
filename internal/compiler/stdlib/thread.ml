type t = { id : int; mutable has_ended : bool }

exception Exit

let current = ref { id = 0; has_ended = false }
let last_id = ref 0
let self () = !current
let id thread = thread.id

let default_uncaught_exception_handler e =
  prerr_endline ("Thread " ^ string_of_int !current.id ^ " killed on uncaught exception " ^ Printexc.to_string e)

let handler = ref default_uncaught_exception_handler
let set_uncaught_exception_handler f = handler := f

let report e =
  try !handler e with
  | Exit -> ()
  | _ -> default_uncaught_exception_handler e

let create f x =
  incr last_id;
  let thread = { id = !last_id; has_ended = false } in
  let creator = !current in
  current := thread;
  (try ignore (f x) with
   | Exit -> ()
   | e -> report e);
  thread.has_ended <- true;
  current := creator;
  thread

let join thread =
  if not thread.has_ended then
    failwith "Thread.join: the thread has not ended, and in omlvm a thread cannot wait for another"

let exit () = if !current.id = 0 then Stdlib.exit 0 else raise Exit
