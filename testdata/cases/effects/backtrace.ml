(* The lines of each backtrace. Unlike OCaml, it has a frame for each try that installs a handler. *)
open Effect
open Effect.Deep

type _ Effect.t += Ask : int Effect.t | Other : unit Effect.t

let lines backtrace =
  let line slot = Option.map (fun l -> string_of_int l.Printexc.line_number) (Printexc.Slot.location slot) in
  let slots = Option.value (Printexc.backtrace_slots backtrace) ~default:[||] in
  print_endline (String.concat " " (List.filter_map line (Array.to_list slots)))

let ask () = 1 + perform Ask
let fail () = if ask () > 0 then raise Exit else 0
let unrelated f = 1 + try 1 + f () with effect Other, k -> continue k ()
let answering f = 1 + try 1 + f () with effect Ask, k -> 1 + continue k 1
let refusing f = 1 + try 1 + f () with effect Ask, k -> 1 + discontinue k Not_found
let looking f = 1 + try 1 + f () with effect Ask, k -> lines (get_callstack k 10); 0
let where () = lines (Printexc.get_callstack 10); 0
let show f = try ignore (f ()) with _ -> lines (Printexc.get_raw_backtrace ())

let () = Printexc.record_backtrace true
let () = show (fun () -> answering (fun () -> unrelated fail))
let () = show (fun () -> refusing (fun () -> unrelated fail))
let () = show (fun () -> unrelated ask)
let () = ignore (looking (fun () -> unrelated ask))
let () = ignore (answering (fun () -> unrelated where))
