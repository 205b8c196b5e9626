(* A recursive Fourier transform on arrays of complex numbers. *)
let rec transform (a : Complex.t array) =
  let n = Array.length a in
  if n = 1 then a
  else begin
    let half parity = transform (Array.init (n / 2) (fun i -> a.((2 * i) + parity))) in
    let even = half 0 and odd = half 1 in
    let turned = Array.mapi (fun k z -> Complex.mul z (Complex.polar 1. (-2. *. Float.pi *. float k /. float n))) odd in
    Array.append (Array.map2 Complex.add even turned) (Array.map2 Complex.sub even turned)
  end

let () =
  let total = ref 0. in
  for round = 1 to 120 do
    let signal = Array.init 4096 (fun i -> { Complex.re = sin (float (i * round) /. 50.); im = 0. }) in
    total := Array.fold_left (fun sum z -> sum +. Complex.norm z) !total (transform signal)
  done;
  Printf.printf "%.2f\n" !total
