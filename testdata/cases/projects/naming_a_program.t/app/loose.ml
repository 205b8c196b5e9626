let () = print_endline (String.concat " " ("loose:" :: Array.to_list Sys.argv))
