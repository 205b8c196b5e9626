let fail_here () = raise Exit [@@inline never]
let fail_there () = raise Not_found [@@inline never]

let line_of_raise () =
  match Printexc.backtrace_slots (Printexc.get_raw_backtrace ()) with
  | Some slots -> (Option.get (Printexc.Slot.location slots.(0))).line_number
  | None -> 0

let () =
  Printexc.record_backtrace true;
  try fail_here ()
  with Exit ->
    let other () =
      Printf.printf "a new thread: %d\n" (line_of_raise ());
      try fail_there () with Not_found -> Printf.printf "the other: %d\n" (line_of_raise ())
    in
    Thread.join (Thread.create other ());
    Printf.printf "main: %d\n" (line_of_raise ());
    try fail_there () with Not_found -> Printf.printf "main again: %d\n" (line_of_raise ())
