let () = print_endline "aliased"
