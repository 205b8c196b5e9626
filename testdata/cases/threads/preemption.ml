(* Neither thread ever waits or yields. *)
let flags = [| false; false |]

let () =
  let other = Thread.create (fun () -> flags.(1) <- true) () in
  while not flags.(1) do ignore (Sys.opaque_identity flags) done;
  Thread.join other;
  print_endline "preempted"
