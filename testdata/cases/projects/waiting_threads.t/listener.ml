let listener = Thread.create read_line ()
let () = Thread.yield ()
let () = print_endline "yielded"
