(* Long multiplication on arrays of digits: a factorial, and a power by squaring. *)
let base = 10_000

let normalise digits =
  let carry = ref 0 in
  let carried = Array.map (fun d -> let sum = d + !carry in carry := sum / base; sum mod base) digits in
  let rec top i = if i > 0 && carried.(i) = 0 then top (i - 1) else i in
  Array.sub carried 0 (top (Array.length carried - 1) + 1)

let multiply a b =
  let product = Array.make (Array.length a + Array.length b) 0 in
  Array.iteri (fun i x -> Array.iteri (fun j y -> product.(i + j) <- product.(i + j) + (x * y)) b) a;
  normalise product

let rec power x n =
  if n = 0 then [| 1 |] else let root = power (multiply x x) (n / 2) in if n land 1 = 1 then multiply x root else root

let digit_sum number =
  Array.to_list number |> List.rev_map (Printf.sprintf "%04d") |> String.concat ""
  |> String.fold_left (fun sum c -> sum + Char.code c - Char.code '0') 0

let () =
  let factorial = ref [| 1 |] in
  for n = 2 to 6000 do
    factorial := multiply [| n |] !factorial
  done;
  Printf.printf "%d %d\n" (digit_sum !factorial) (digit_sum (power [| 7 |] 30_000))
