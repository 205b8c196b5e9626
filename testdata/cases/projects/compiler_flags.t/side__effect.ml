let () = print_endline "started"
