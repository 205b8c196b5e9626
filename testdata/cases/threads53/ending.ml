let () = at_exit (fun () -> print_endline "at_exit")

let () =
  Thread.join (Thread.create (fun () -> Fun.protect Thread.exit ~finally:(fun () -> print_endline "finally")) ());
  ignore (Thread.create (fun () -> Thread.delay 100.; print_endline "too late") ());
  print_endline "main ends"
