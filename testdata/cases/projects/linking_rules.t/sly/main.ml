let () = print_int (!Upper.three + !Peeker.three)
