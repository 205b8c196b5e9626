let () = print_endline "Stack starts"
let mine = "my stack"
