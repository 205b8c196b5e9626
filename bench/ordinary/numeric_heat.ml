(* Diffuses heat over a plate that is held in bigarrays. *)
open Bigarray

type plate = (float, float64_elt, c_layout) Array2.t

let relax (source : plate) (target : plate) =
  for i = 1 to Array2.dim1 source - 2 do
    for j = 1 to Array2.dim2 source - 2 do
      target.{i, j} <- 0.25 *. (source.{i - 1, j} +. source.{i + 1, j} +. source.{i, j - 1} +. source.{i, j + 1})
    done
  done

let () =
  let n = 200 in
  let make () =
    let plate = Array2.create float64 c_layout n n in
    Array2.fill plate 1.;
    Array1.fill (Array2.slice_left plate 0) 100.;
    plate
  in
  let a = make () and b = make () and shades = Array1.create int8_unsigned c_layout n in
  for _ = 1 to 1200 do
    relax a b;
    relax b a;
    for i = 0 to n - 1 do
      shades.{i} <- int_of_float (Float.round a.{i, n / 2})
    done
  done;
  Printf.printf "%.6f %d\n" a.{n / 4, n / 2} shades.{10}
