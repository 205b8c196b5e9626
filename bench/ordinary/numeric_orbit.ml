(* Integrates differential equations on tuples, and an integral of a function argument. *)
let add (a, b, c) (x, y, z) = (a +. x, b +. y, c +. z)
let scale k (x, y, z) = (k *. x, k *. y, k *. z)

let runge_kutta f h y =
  let k1 = f y in
  let k2 = f (add y (scale (h /. 2.) k1)) in
  let k3 = f (add y (scale (h /. 2.) k2)) in
  let k4 = f (add y (scale h k3)) in
  add y (scale (h /. 6.) (add (add k1 k4) (scale 2. (add k2 k3))))

let lorenz (x, y, z) = (10. *. (y -. x), (x *. (28. -. z)) -. y, (x *. y) -. (8. /. 3. *. z))

let rec simpson f a b depth =
  let middle = (a +. b) /. 2. in
  if depth = 0 then (b -. a) /. 6. *. (f a +. (4. *. f middle) +. f b)
  else simpson f a middle (depth - 1) +. simpson f middle b (depth - 1)

let () =
  let rec fly n state = if n = 0 then state else fly (n - 1) (runge_kutta lorenz 1e-3 state) in
  let x, y, z = fly 2_500_000 (1., 1., 1.) in
  Printf.printf "%g %g %g\n" x y z;
  Printf.printf "%.9f\n" (simpson (fun x -> atan x *. tanh x /. (1. +. hypot x 2.)) 0. 9. 20)
