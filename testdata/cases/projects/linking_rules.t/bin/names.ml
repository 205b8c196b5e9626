[@@@warning "@8"]

exception Own

let partial = function Some n -> n
let () = print_endline (Printexc.to_string Base.Alpha.Stop ^ " " ^ Printexc.to_string Own)
let () = Base.Alpha.check ()
let () = try assert (!Base.Alpha.one = 2) with Assert_failure _ -> print_endline "asserted here"
