(* Random operations on hash tables, maps and sets. An argument sets the rounds. *)
let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 6
let pick choices = choices.(Random.int (Array.length choices))

module M = Map.Make (Int)
module S = Set.Make (Int)
module H = MoreLabels.Hashtbl.Make (struct type t = int let equal = ( = ) let hash n = n * 7 end)

let line name show seq = print_endline (String.concat " " (name :: List.of_seq (Seq.map show seq)))
let binding (k, v) = Printf.sprintf "%d=%d" k v
let key () = Random.int 90
let some_set () = S.of_list (List.init (Random.int 30) (fun _ -> key ()))
let some_map () = S.fold (fun k -> M.add k (key ())) (some_set ()) M.empty

let tables () =
  let t = Hashtbl.create (pick [| 0; 20; 100 |]) and h = H.create 1 in
  for i = 1 to 150 do
    let k = key () in
    match Random.int 4 with
    | 0 -> Hashtbl.remove t k; H.remove h k
    | 1 -> Hashtbl.replace t k i; H.replace h ~key:k ~data:i
    | _ -> Hashtbl.add t k i; H.add h ~key:k ~data:i
  done;
  Hashtbl.filter_map_inplace (fun k v -> if k mod 3 = 0 then None else Some (v + 1)) t;
  line "fold" binding (List.to_seq (Hashtbl.fold (fun k v l -> (k, v) :: l) (Hashtbl.copy t) []));
  line "functor" binding (H.to_seq h);
  line "histogram" string_of_int (Array.to_seq (Hashtbl.stats t).bucket_histogram)

let maps () =
  let a = some_map () in
  let b = some_map () in
  let k = key () in
  line "union" binding (M.to_seq (M.union (fun k x y -> if k mod 2 = 0 then None else Some (x - y)) a b));
  line "merge" binding (M.to_rev_seq (M.merge (fun _ x y -> if y = None then x else None) a b));
  line "from" binding (M.to_seq_from k (M.update k (fun v -> Some (Option.value v ~default:0)) a));
  line "last" binding (Option.to_seq (M.find_last_opt (fun x -> x < k) (M.filter (fun _ v -> v > 30) b)));
  Printf.printf "%d %B\n" (compare (M.compare compare a b) 0) (M.remove (-1) a == a)

let sets () =
  let a = some_set () in
  let b = some_set () in
  let below, present, above = S.split (key ()) a in
  List.iter (fun s -> line "set" string_of_int (S.to_seq s)) S.[ union a b; inter a b; diff a b; below; map (fun x -> x mod 7) above ];
  Printf.printf "%B %B %B %d\n" present (S.subset below a) (S.disjoint a b) (compare (S.compare a b) 0)

let () =
  for _ = 1 to rounds do tables (); maps (); sets () done;
  line "hashes" string_of_int
    (List.to_seq
       Hashtbl.[ hash (-1); hash "text"; hash 1.5; hash (1, [ 2; 3 ], Some 'c'); hash 5l; hash (-5L); hash 5n; hash `A;
                 hash [| 1.; 2. |]; hash [||]; hash (List.init 30 Fun.id); seeded_hash 7 "x"; hash_param 2 3 [ 1; 2; 3 ] ])
