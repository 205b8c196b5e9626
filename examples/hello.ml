let () = print_endline "Hello from Objective ML"
