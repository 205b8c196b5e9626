external record : bool -> unit = "backtrace_record"
external machine_last : unit -> int array = "backtrace_last"

let is_recording = ref false

let set_recording on =
  is_recording := on;
  record on

(* [restore] raises an exception of its own. As long as the machine has the backtrace of that one,
   the thread has raised no other. *)
exception Mark

let mark = ref [||]
let restored = ref [||]

let last () =
  if not !is_recording then [||]
  else
    let backtrace = machine_last () in
    if backtrace = !mark then !restored else backtrace

let raise_mark () = raise Mark

let restore backtrace =
  if !is_recording then begin
    (try raise_mark () with Mark -> mark := machine_last ());
    restored := backtrace
  end
