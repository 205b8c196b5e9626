let () = print_endline "upper"
let three = ref 3
