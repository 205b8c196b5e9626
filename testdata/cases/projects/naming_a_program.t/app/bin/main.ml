let () = print_endline (String.concat " " ("main:" :: Array.to_list Sys.argv))
