let () = print_endline (word ^ ", " ^ Other.again)
