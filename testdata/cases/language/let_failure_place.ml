(* A failed let is reported at its pattern, or at the let if the pattern names a constructor. *)
let place f = try ignore (f ()) with Match_failure (_, line, column) -> Printf.printf "%d:%d\n" line column
let () = place (fun () -> let 1 = 2 in 0)
let () = place (fun () -> let ("a", x) = ("b", 1) in x)
let () = place (fun () -> let `A = if true then `A else `A and [| x |] = [||] in x)
let () = place (fun () -> let [| x |] = [||] in x)
let () = place (fun () -> let Some x = None in x)
let () = place (fun () -> let (1, [ x ]) = (1, []) in x)
let () = place (fun () -> let (1, true) = (2, true) in 0)
