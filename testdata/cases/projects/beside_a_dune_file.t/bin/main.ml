exception Oops

let first = Zebra.name
let second = Ant.name
let partial (Some x) = x
let () = print_endline (Printexc.to_string Oops)
