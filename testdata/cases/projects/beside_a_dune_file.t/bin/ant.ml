let name = print_endline "ant"; "a"
