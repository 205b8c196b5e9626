(* Values that are floats on only some paths, and boxes that must keep their identity. *)
type _ kind = Int : int kind | Float : float kind | Long : int64 kind | Text : string kind

let step : type a. a kind -> a -> int -> a =
 fun kind start turns ->
  let x = ref start in
  for i = 1 to turns do
    match kind with
    | Int -> x := !x + i
    | Float -> if i land 1 = 0 then x := !x *. 1.5
    | Long -> x := Int64.add !x 3L
    | Text -> ()
  done;
  !x

let rec largest best = function [] -> best | x :: rest -> largest (if x > best then x +. 0. else best) rest
let signs x y = Printf.sprintf "%d %b %b %b %b %b %b" (compare (x : float) y) (x = y) (x <> y) (x < y) (x <= y) (x > y) (x >= y)

let caught limit =
  let sum = ref 0. and count = ref 0 in
  try
    while true do
      sum := !sum +. 0.25;
      incr count;
      if !count = limit then raise Exit
    done;
    0.
  with Exit -> !sum +. float !count

let () =
  let text = String.make 2 'x' and start = Sys.opaque_identity 2. in
  for round = 1 to 1500 do
    let line =
      Printf.sprintf "%d %g %Ld %b %b %g %g | %s | %s | %s" (step Int 1 (round mod 5)) (step Float 2. (round mod 5))
        (step Long 1L (round mod 5)) (step Text text 3 == text) (step Float start 1 == start)
        (largest 0. [ 1.; float (round mod 3); 0.5 ]) (caught (1 + (round mod 4)))
        (signs nan 1.) (signs nan nan) (signs (float (round mod 3)) 1.)
    in
    if round > 1495 then print_endline line
  done;
  Printf.printf "%g\n" (caught 5000)
