(* Prices an option by simulating paths with normal steps. *)
let normal () =
  let u = 1. -. Random.float 1. in
  let v = Random.float 1. in
  sqrt (-2. *. log u) *. cos (2. *. Float.pi *. v)

let price ~spot ~strike ~rate ~volatility ~steps ~paths =
  let dt = 1. /. float steps in
  let drift = (rate -. (0.5 *. (volatility ** 2.))) *. dt and sum = ref 0. in
  for _ = 1 to paths do
    let value = ref spot and mean = ref 0. in
    for _ = 1 to steps do
      value := !value *. exp (drift +. (volatility *. sqrt dt *. normal ()));
      mean := !mean +. (!value /. float steps)
    done;
    sum := !sum +. Float.max 0. (!mean -. strike)
  done;
  exp (-.rate) *. !sum /. float paths

let () =
  Random.init 42;
  Printf.printf "%.5f\n" (price ~spot:100. ~strike:95. ~rate:0.03 ~volatility:0.2 ~steps:50 ~paths:100_000)
