let lines () =
  let line slot = Option.map (fun l -> string_of_int l.Printexc.line_number) (Printexc.Slot.location slot) in
  let slots = Option.value (Printexc.backtrace_slots (Printexc.get_raw_backtrace ())) ~default:[||] in
  print_endline (String.concat " " (List.filter_map line (Array.to_list slots)))

let fail e : int = raise e
let attempt e = try Ok (1 + fail e) with e -> Error (e, Printexc.get_raw_backtrace ())
let get = function Ok n -> n | Error (e, backtrace) -> Printexc.raise_with_backtrace e backtrace
let other () = try 1 + raise Not_found with Not_found -> 0
let () = Printexc.record_backtrace true

(* Other exceptions come between the first raise and the second. *)
let () =
  let result = attempt Exit in
  ignore (other ());
  try ignore (1 + get result) with Exit -> lines ()

(* A later raise of the same exception starts anew. *)
let () = try ignore (1 + fail Exit) with Exit -> lines ()
