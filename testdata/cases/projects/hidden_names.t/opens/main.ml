let () = print_endline Util.owner
