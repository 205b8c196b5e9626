let () =
  Thread.join (Thread.create (fun () -> print_string "before "; failwith "body") ());
  ignore (Thread.create (fun () -> Thread.delay 0.01; print_endline "after the main thread") ());
  Thread.exit ()
