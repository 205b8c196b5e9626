let () = print_endline "used"
let four = ref 4
