(* Explores the sliding puzzle, with arrays as the keys of a table. *)
open StdLabels
open MoreLabels

let moves board =
  let rec hole i = if board.(i) = 0 then i else hole (i + 1) in
  let h = hole 0 in
  [ (h >= 3, h - 3); (h < 6, h + 3); (h mod 3 > 0, h - 1); (h mod 3 < 2, h + 1) ]
  |> List.filter_map ~f:(fun (possible, i) ->
         if not possible then None
         else begin
           let next = Array.copy board in
           next.(h) <- next.(i);
           next.(i) <- 0;
           Some next
         end)

let explore start =
  let seen = Hashtbl.create 1024 in
  let is_new board = (not (Hashtbl.mem seen board)) && (Hashtbl.add seen ~key:board ~data:(); true) in
  let rec levels depth = function
    | [] -> depth
    | boards -> levels (depth + 1) (List.filter ~f:is_new (List.concat_map ~f:moves boards))
  in
  let depth = levels 0 (List.filter ~f:is_new [ start ]) in
  Printf.printf "%d boards in %d levels\n" (Hashtbl.length seen) depth

let () =
  explore (Array.init 9 ~f:Fun.id);
  explore (Array.init 9 ~f:(fun i -> (i + 5) mod 9))
