(* A constant that partly applies a function above it waits until that function exists.
   OCaml 4.13.1 accepts this and crashes. *)
let k = ref 0

let rec f = let n = !k in fun ~a ~b ~c -> a + b + c + n
and u = let _ = f ~a:1 ~c:2 in 3

let () = Printf.printf "%d\n" u
