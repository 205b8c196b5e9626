(* The lets at the head of a class run once, also below an open. *)
class c = let open List in let () = print_endline "defined" in object method n = length [] end

let () = print_endline "before"; print_int ((new c)#n + (new c)#n); print_newline ()
