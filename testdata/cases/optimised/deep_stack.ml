(* Young values in frames that collections have passed over, and that are then resumed. *)
exception Back of int

let churn () = ignore (Sys.opaque_identity (Array.make 100 0))

let rec descend depth =
  if depth = 0 then raise (Back 700)
  else begin
    let before = string_of_int depth in
    churn ();
    let below =
      if depth mod 100 <> 0 then descend (depth - 1)
      else try descend (depth - 1) with Back n when n <= depth -> 0
    in
    let after = ref (before ^ "!") in
    if depth mod 500 = 0 then ignore (climb 1500) else churn ();
    below + String.length before + String.length !after
  end

and climb n = if n = 0 then [] else (churn (); let cell = [ n ] in cell :: climb (n - 1))

let () = Printf.printf "%d %d\n" (descend 6000) (List.fold_left (List.fold_left ( + )) 0 (climb 8000))
