(* ocaml: 5.3 *)
(* Generators: iterators over trees turned into pull streams, then merged and compared.
   One suspension per element, taken from deep inside a recursion. *)
open Effect
open Effect.Deep

type tree = Leaf | Node of tree * int * tree

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) as t ->
    if x < y then Node (insert x l, y, r) else if x > y then Node (l, y, insert x r) else t

let rec balanced keys lo hi =
  if lo >= hi then Leaf
  else
    let mid = (lo + hi) / 2 in
    Node (balanced keys lo mid, keys.(mid), balanced keys (mid + 1) hi)

let rec iter f = function
  | Leaf -> ()
  | Node (l, x, r) -> iter f l; f x; iter f r

let random_tree seed size =
  let state = ref seed and t = ref Leaf in
  for _ = 1 to size do
    state := (!state * 1103515245 + 12345) land 0x3fffffff;
    t := insert (!state lsr 8) !t
  done;
  !t

let generator (type a) (each : (a -> unit) -> unit) : unit -> a option =
  let open struct type _ Effect.t += Yield : a -> unit Effect.t end in
  let next = ref (fun () -> None) in
  let start () =
    match each (fun x -> perform (Yield x)) with
    | () -> next := (fun () -> None); None
    | effect Yield x, k -> next := (fun () -> continue k ()); Some x
  in
  next := start;
  fun () -> !next ()

let elements t = generator (fun yield -> iter yield t)

let merge a b =
  generator (fun yield ->
    let rec go x y =
      match x, y with
      | None, None -> ()
      | Some u, Some v when v < u -> yield v; go x (b ())
      | Some u, _ -> yield u; go (a ()) y
      | None, Some v -> yield v; go x (b ())
    in
    let x = a () in
    go x (b ()))

let rec fold f acc g = match g () with None -> acc | Some x -> fold f (f acc x) g

let rec same_fringe a b =
  let x = a () in
  match x, b () with
  | None, None -> true
  | Some u, Some v -> u = v && same_fringe a b
  | _ -> false

let () =
  let trees = Array.init 4 (fun i -> random_tree (i + 1) 10_000) in
  let rebuilt t =
    let keys = Array.of_list (List.rev (fold (fun l x -> x :: l) [] (elements t))) in
    balanced keys 0 (Array.length keys)
  in
  let twins = Array.map rebuilt trees in
  let equal = ref 0 and hash = ref 0 in
  for round = 1 to 45 do
    Array.iter2 (fun t u -> if same_fringe (elements t) (elements u) then incr equal) trees twins;
    let g i = elements trees.((round + i) mod 4) in
    let all = merge (merge (g 0) (g 1)) (merge (g 2) (g 3)) in
    hash := fold (fun h x -> (h * 31 + x) land 0x3fffffff) (!hash + round) all
  done;
  Printf.printf "equal fringes: %d\nmerged hash: %d\n" !equal !hash
