(* The game of life on a grid of characters, copied at each generation. *)
let width, height = (120, 90)
let directions = [ (-1, -1); (-1, 0); (-1, 1); (0, -1); (0, 1); (1, -1); (1, 0); (1, 1) ]

let alive grid y x =
  let at (dy, dx) = grid.((y + dy + height) mod height).((x + dx + width) mod width) in
  List.length (List.filter (fun d -> at d = '#') directions)

let step grid =
  Array.mapi
    (fun y -> Array.mapi (fun x cell -> match (cell, alive grid y x) with '#', (2 | 3) | _, 3 -> '#' | _ -> '.'))
    grid

let () =
  let start = Array.init height (fun y -> Array.init width (fun x -> if ((x * x) + (y * 31)) mod 7 < 3 then '#' else '.')) in
  let rec run n grid = if n = 0 then grid else run (n - 1) (step grid) in
  run 400 start |> Array.iter (fun row -> if row.(0) = '#' then print_endline (String.of_seq (Array.to_seq row)))
