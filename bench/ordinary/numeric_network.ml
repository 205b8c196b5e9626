(* Trains a small neural network by gradient descent. *)
module Vector = Float.Array

let sigmoid x = 1. /. (1. +. exp (-.x))

let dot a b =
  let sum = ref 0. in
  Vector.iteri (fun i x -> sum := !sum +. (x *. Vector.get b i)) a;
  !sum

let nudge weights rate inputs = Vector.iteri (fun i x -> Vector.set weights i (Vector.get weights i -. (rate *. x))) inputs

let () =
  Random.init 5;
  let random n = Vector.init n (fun _ -> Random.float 2. -. 1.) in
  let hidden = Array.init 16 (fun _ -> random 8) in
  let output = random 16 and loss = ref 0. in
  for _ = 1 to 250_000 do
    let inputs = random 8 in
    let wanted = if Vector.get inputs 0 *. Vector.get inputs 1 > 0. then 1. else 0. in
    let layer = Vector.map_from_array (fun weights -> tanh (dot weights inputs)) hidden in
    let answer = sigmoid (dot output layer) in
    let error = answer -. wanted in
    Vector.iteri (fun i h -> nudge hidden.(i) (0.02 *. error *. Vector.get output i *. (1. -. (h *. h))) inputs) layer;
    nudge output (0.02 *. error) layer;
    loss := (0.999 *. !loss) -. (0.001 *. log (1. -. Float.abs error))
  done;
  Printf.printf "%.3f\n" !loss
