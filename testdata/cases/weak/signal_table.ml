(* Sys.signal remembers one behavior for both of a signal's numbers, and refuses some. *)
let name = function Sys.Signal_default -> "default" | Signal_ignore -> "ignore" | Signal_handle _ -> "handle"
let attempt number behavior =
  print_endline (try name (Sys.signal number behavior) with e -> Printexc.to_string e)

let () =
  attempt Sys.sighup Signal_ignore;
  attempt 1 (Signal_handle ignore);
  attempt Sys.sighup Signal_default;
  attempt Sys.sigkill Signal_ignore;
  attempt Sys.sigstop Signal_ignore;
  attempt 65 Signal_ignore;
  attempt (-29) Signal_ignore
