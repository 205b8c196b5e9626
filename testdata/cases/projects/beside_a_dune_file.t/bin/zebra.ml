let name = print_endline "zebra"; "z"
