let () = print_endline ("main says " ^ Sys.argv.(1))
