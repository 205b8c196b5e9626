let () = print_endline "alone"
