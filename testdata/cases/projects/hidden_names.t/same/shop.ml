let () = print_endline Shop.Util.owner
