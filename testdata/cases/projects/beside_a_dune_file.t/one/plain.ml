let () = print_endline __MODULE__
let () = assert (print_endline "asserted"; true)
