let () = print_endline "base.omega"
let two = ref 2
