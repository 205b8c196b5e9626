(* The first function of the program runs above the glue of a call with too many arguments. *)
let compose f g x = f (g x)
let twice f = compose f f
let () = Printf.printf "%d\n" (twice twice (( * ) 2) 1)
