(* The cheapest path through a grid of risks, with a set as the priority queue. *)
module Frontier = Set.Make (struct
  type t = int * (int * int)

  let compare = compare
end)

let size = 650
let risk = Array.init size (fun y -> Array.init size (fun x -> 1 + (((x * x) + (3 * x * y) + (y * 7)) mod 9)))

let cheapest () =
  let best = Array.make_matrix size size max_int in
  let rec search frontier =
    let ((cost, (x, y)) as first) = Frontier.min_elt frontier in
    let relax frontier (dx, dy) =
      let x = x + dx and y = y + dy in
      match cost + risk.(y).(x) with
      | exception Invalid_argument _ -> frontier
      | total when total < best.(y).(x) ->
          best.(y).(x) <- total;
          Frontier.add (total, (x, y)) frontier
      | _ -> frontier
    in
    if (x, y) = (size - 1, size - 1) then cost
    else search (List.fold_left relax (Frontier.remove first frontier) [ (0, 1); (1, 0); (0, -1); (-1, 0) ])
  in
  search (Frontier.singleton (0, (0, 0)))

let () = print_endline (Int.to_string (cheapest ()))
