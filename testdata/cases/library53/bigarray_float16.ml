(* Half-precision floats: rounding, comparison and hashing. *)
open Bigarray

let cell = Array1.create float16 c_layout 1
let rounded x = cell.{0} <- x; cell.{0}

let () =
  [ 0.; -0.; 1.; 0.1; 65504.; 65519.; 65519.99999; 1e10; neg_infinity; 0x1p-14; 0x1.ffcp-15; 0x1p-24; 0x1p-25;
    0x1.01p-25; 0x1.8p-24; 0x1p-26; 1e-300; 0x1.002p0; 0x1.006p0; 0x1.0020000001p0; 0x1.00201p0 ]
  |> List.iter (fun x -> let y = rounded x in Printf.printf "%h %h %d\n" x y (Hashtbl.hash cell));
  let y = rounded (-.nan) in
  Printf.printf "%Lx %d\n" (Int64.bits_of_float y) (Hashtbl.hash cell)

(* Every 31st step between two neighbours, at its ends and around its middle. *)
let () =
  let digest = ref 0 in
  let note x = digest := Hashtbl.hash (!digest, rounded x, rounded (-.x)) in
  for exponent = -15 to 15 do
    let step = ldexp 1. (max exponent (-14) - 10) and base = if exponent < -14 then 0. else ldexp 1. exponent in
    for k = 0 to 1023 / 31 do
      List.iter (fun part -> note (base +. (float (31 * k) +. part) *. step)) [ 0.; 0.499; 0.5; 0.501 ]
    done
  done;
  Printf.printf "%d\n" !digest

let () =
  let of_list items = Array1.of_array float16 fortran_layout (Array.of_list items) in
  let ordered = List.map (fun x -> of_list [ 1.; x ]) [ nan; neg_infinity; -2.; 0x1p-24; 0x1p-14; 3.; infinity ] in
  Printf.printf "%b %b %b %d\n" (compare (List.sort compare (List.rev ordered)) ordered = 0)
    (of_list [ 0. ] = of_list [ -0. ]) (of_list [ nan ] = of_list [ nan ]) (Array1.size_in_bytes (of_list [ 1.; 2. ]));
  Printf.printf "%g\n" (Genarray.get (Genarray.init float16 c_layout [||] (fun _ -> 2.5)) [||])
