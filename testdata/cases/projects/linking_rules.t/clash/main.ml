let () = print_int !Upper.three
