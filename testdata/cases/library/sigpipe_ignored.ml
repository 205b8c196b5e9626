(* A command inherits an ignored SIGPIPE, and not a handled one. *)
let writer_status () = ignore (Sys.command "exec 3>&1; (yes 2>/dev/null; echo $? >&3) | true")

let () =
  Sys.set_signal Sys.sigpipe Signal_ignore;
  writer_status ();
  Sys.set_signal Sys.sigpipe (Signal_handle ignore);
  writer_status ()
