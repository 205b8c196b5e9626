(* On each engine, a variable holds its value until its scope ends, or a tail call leaves it. *)
let w : int ref Weak.t = Weak.create 1
let watched n = let x = ref n in Weak.set w 0 (Some x); x
let survives () = Gc.full_major (); Weak.check w 0
let in_own_frame n = let _x = watched n in Gc.full_major (); Weak.check w 0
let in_caller n = let _x = watched n in let alive = survives () in Sys.opaque_identity alive && n > 0
let as_parameter _x n = survives () && n > 0
let in_closure n = let x = watched n in fun () -> ignore (Sys.opaque_identity !x); survives () && n > 0
let in_pair n = let pair = (watched n, n) in survives () && snd pair > 0
let after_scope n = (let _x = watched n in ()); survives () && n > 0
let after_tail_call n = let _x = watched n in survives ()

let () =
  for n = 1 to 12 do
    Printf.printf "%b " (in_own_frame n);
    Printf.printf "%b " (in_caller n);
    Printf.printf "%b " (as_parameter (watched n) n);
    Printf.printf "%b " (in_closure n ());
    Printf.printf "%b " (in_pair n);
    Printf.printf "%b " (after_scope n);
    Printf.printf "%b\n" (after_tail_call n)
  done
