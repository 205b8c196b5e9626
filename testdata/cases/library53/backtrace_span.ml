(* A location knows the line and the column where it ends. *)
let fail () =
  raise
    (Failure
       "x")

let () =
  Printexc.record_backtrace true;
  try fail ()
  with Failure _ ->
    let slot = (Option.get (Printexc.backtrace_slots (Printexc.get_raw_backtrace ()))).(0) in
    let p = Option.get (Printexc.Slot.location slot) in
    Printf.printf "%d %d %d %d %d\n" p.line_number p.start_char p.end_char p.end_line p.end_col;
    let text = Option.get (Printexc.Slot.format 0 slot) in
    print_endline (String.concat "," (List.tl (String.split_on_char ',' text)))

(* A program holds no text of the library, whose frames are located all the same. *)
let () =
  try List.iter fail [ (); () ]
  with Failure _ ->
    let slots = Option.get (Printexc.backtrace_slots (Printexc.get_raw_backtrace ())) in
    let in_library slot = (Option.get (Printexc.Slot.location slot)).filename = "list.ml" in
    Printf.printf "%b\n" (Array.exists in_library slots)
