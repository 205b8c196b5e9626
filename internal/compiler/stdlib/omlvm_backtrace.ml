external record : bool -> unit = "backtrace_record"
external machine_last : unit -> int array = "backtrace_last"
external machine_restore : int array -> unit = "backtrace_restore"

let is_recording = ref false

let set_recording on =
  is_recording := on;
  record on

let last () = if !is_recording then machine_last () else [||]

(* The machine puts the backtrace in place of this function's frame, which is the only one that the
   exception meets. *)
let raise_and_catch backtrace =
  machine_restore backtrace;
  try raise Exit with Exit -> ()

let restore backtrace = if !is_recording then raise_and_catch backtrace
