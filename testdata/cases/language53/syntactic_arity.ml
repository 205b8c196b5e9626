(* Parameters that are written together wait for one another, and no others do. *)
let say text = print_string text; 0
let line () = print_newline ()

let together { contents } () = contents
let apart { contents } = fun () -> contents
let with_cases { contents } = function () -> contents

let () =
  let cell = ref 1 in
  let a = together cell and b = apart cell and c = with_cases cell in
  cell := 2;
  Printf.printf "%d %d %d\n" (a ()) (b ()) (c ())

let refutable (Some x) y = x + y
let () = let f = refutable None in print_string "partial "; try ignore (f 1) with Match_failure _ -> print_endline "failed"

let forced (lazy x) y = x + y
let () = let f = forced (lazy (say "forced")) in print_string "partial "; ignore (f 1); ignore (f 1); line ()

let late ?(x = say "default ") a b = x + a + b
let early ?(x = say "default ") a = fun b -> x + a + b
let alone ?(x = say "default ") = fun b -> x + b

let () =
  List.iter
    (fun partial -> let f = partial () in print_string "partial "; ignore (f 1); ignore (f 1); line ())
    [ (fun () -> late 1); (fun () -> early 1); (fun () -> alone ?x:None) ]

module type Number = sig val n : int end

let unpacks { contents } (module A : Number) (module B : Number) last = contents + A.n + B.n + last

let () =
  let cell = ref 0 in
  let f = unpacks cell (module struct let n = 1 end) (module struct let n = 20 end) in
  cell := 300;
  Printf.printf "%d\n" (f 4000)
