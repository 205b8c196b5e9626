type t = int

let () = print_endline "typed"
