(* Tries every order of nine towns, with lazy sequences and association lists. *)
let towns = [ "Ayr"; "Bath"; "Cork"; "Deal"; "Ely"; "Fife"; "Goole"; "Hull"; "Ince" ]

let distances =
  List.concat_map (fun a -> List.map (fun b -> ((a, b), Hashtbl.hash (min a b, max a b) mod 200)) towns) towns

let rec orders = function
  | [] -> Seq.return []
  | items ->
      List.to_seq items
      |> Seq.flat_map (fun first -> Seq.map (List.cons first) (orders (List.filter (( <> ) first) items)))

let rec length = function a :: (b :: _ as rest) -> List.assoc (a, b) distances + length rest | _ -> 0

let () =
  let lengths = orders (List.tl towns) |> Seq.map (fun order -> length (List.hd towns :: order)) in
  Printf.printf "%d %d\n" (Seq.fold_left min max_int lengths) (Seq.fold_left max 0 lengths)
