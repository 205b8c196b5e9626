(* In 5.3 a failure names the keyword or the parameter, and not a bracket before it. *)
let show f =
  try ignore (f ()) with Match_failure (_, line, column) | Assert_failure (_, line, column) -> Printf.printf "%d:%d\n" line column
let () = show (fun () -> (function 1 -> 0) 2)
let () = show (fun () -> begin function 1 -> 0 | 3 -> 0 end 2)
let () = show (fun () -> (fun 1 -> 0) 2)
let () = show (fun () -> (fun ~x:(1) () -> 0) ~x:2 ())
let () = show (fun () -> (assert false))
let () = show (fun () -> (match 2 with 1 -> 0))
let () = show (fun () -> (begin assert false end))
