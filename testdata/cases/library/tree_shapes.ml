(* What a program can see of sets and maps: the trees themselves, which of two equal keys is kept,
   when an argument is returned, and every call of the order and of a callback. Random operations
   are described in a log, and a digest of the log is printed for each function.
   The arguments are the number of rounds, then a function whose log is printed in full. *)

let argument i default = if Array.length Sys.argv > i then Sys.argv.(i) else default
let rounds = int_of_string (argument 1 "24")
let detailed = argument 2 ""
let log = Buffer.create 1000
let note format = Printf.bprintf log format

(* Keys of one number are equal, and their marks tell them apart. *)
type key = { number : int; mark : char }

let name key = string_of_int key.number ^ String.make 1 key.mark

module Key = struct
  type t = key

  let compare a b = note " %s?%s" (name a) (name b); 3 * Int.compare a.number b.number
end

module S = Set.Make (Key)
module M = Map.Make (Key)

let rec tree t =
  if Obj.is_int t then "."
  else
    let size = Obj.size t and field i = Obj.obj (Obj.field t i) in
    let value = if size = 5 then "=" ^ string_of_int (field 2) else "" in
    Printf.sprintf "(%s %s%s %s)%d" (tree (field 0)) (name (field 1)) value (tree (field (size - 2)))
      (field (size - 1))

let span = ref 0
let key mark = { number = Random.int !span; mark }

(* Lengths of all scales, and runs that make a tree lean. *)
let keys mark =
  let length = Random.int (1 + Random.int !span) and first = Random.int !span in
  match Random.int 4 with
  | 0 -> List.init length (fun i -> { number = (first + i) mod !span; mark })
  | 1 -> List.init length (fun i -> { number = (first + !span - i) mod !span; mark })
  | _ -> List.init length (fun _ -> key mark)

let set mark = List.fold_left (fun s k -> S.add k s) S.empty (keys mark)
let map mark = List.fold_left (fun m k -> M.add k (Random.int 2) m) M.empty (keys mark)
let called key = note " f(%s)" (name key)

(* A predicate that holds of none, some or all of the keys. *)
let predicate () =
  let share = Random.int 6 in
  let holds = Array.init !span (fun _ -> Random.int 5 < share) in
  fun key -> called key; holds.(key.number)

(* A function that moves none, some or all of the keys, a little or anywhere. *)
let movement () =
  let moves = predicate () and far = Random.bool () in
  let targets = Array.init !span (fun i -> if far then Random.int !span else i + Random.int 3 - 1) in
  fun key -> if moves key then { number = targets.(key.number); mark = 'm' } else key

let optional f =
  let kept = predicate () in
  fun key -> if kept key then Some (f key) else None

let check title make run =
  Random.init (Hashtbl.hash title);
  let digest = ref "" in
  for round = 1 to rounds do
    span := [| 4; 8; 12; 20; 40; 90 |].(round mod 6);
    let a = make 'a' in
    let b = if Random.int 10 = 0 then a else make 'b' in
    Buffer.clear log;
    note "a %s\nb %s\n" (tree (Obj.repr a)) (tree (Obj.repr b));
    let result r = note "\n-> %s %b %b" (tree (Obj.repr r)) (r == a) (r == b) in
    (try run a b result with Not_found -> note " Not_found");
    if title = detailed then Printf.printf "%s\n\n" (Buffer.contents log);
    digest := Digest.string (!digest ^ Buffer.contents log)
  done;
  if detailed = "" then Printf.printf "%s %s\n" title (Digest.to_hex !digest)

let found key = note " %s" (name key)
let from bound key = called key; key.number >= bound.number
let up_to bound key = called key; key.number <= bound.number

let () =
  let check title = check ("Set." ^ title) set in
  check "add" (fun a _ result -> result (S.add (key 'k') a));
  check "remove" (fun a _ result -> result (S.remove (key 'k') a));
  check "split" (fun a _ result ->
      let below, present, above = S.split (key 'k') a in
      result below; result above; note " %b" present);
  check "union" (fun a b result -> result (S.union a b));
  check "inter" (fun a b result -> result (S.inter a b));
  check "diff" (fun a b result -> result (S.diff a b));
  check "filter" (fun a _ result -> result (S.filter (predicate ()) a));
  check "partition" (fun a _ result ->
      let kept, others = S.partition (predicate ()) a in
      result kept; result others);
  check "map" (fun a _ result -> result (S.map (movement ()) a));
  check "filter_map" (fun a _ result -> result (S.filter_map (optional (movement ())) a));
  check "of_list" (fun _ _ result ->
      let marked i key = { key with mark = Char.chr (97 + (i mod 26)) } in
      let elements = List.mapi marked (keys 'k') in
      List.iter found elements; result (S.of_list elements));
  check "of_seq" (fun a b result -> result (S.of_seq (Seq.append (S.to_seq a) (S.to_rev_seq b))));
  check "add_seq" (fun a b result -> result (S.add_seq (S.to_seq b) a));
  check "disjoint" (fun a b _ -> note " %b" (S.disjoint a b));
  check "subset" (fun a b _ -> note " %b" (S.subset a b); note " %b" (S.subset a (S.union b a)));
  check "compare" (fun a b _ -> note " %d" (S.compare a b); note " %b" (S.equal a (S.union b a)));
  check "for_all" (fun a _ _ -> note " %b" (S.for_all (predicate ()) a));
  check "exists" (fun a _ _ -> note " %b" (S.exists (predicate ()) a));
  check "find" (fun a _ _ -> note " %b" (S.mem (key 'k') a); found (S.find (key 'k') a));
  check "find_first" (fun a _ _ -> found (S.find_first (from (key 'k')) a));
  check "find_last" (fun a _ _ -> found (S.find_last (up_to (key 'k')) a));
  check "to_seq_from" (fun a _ _ ->
      let seq = S.to_seq_from (key 'k') a in
      note " made"; Seq.iter found seq);
  check "choose" (fun a _ _ -> note " %d" (S.cardinal a); found (S.choose a); found (S.max_elt a))

let () =
  let check title = check ("Map." ^ title) map in
  let on_key f key _ = f key in
  let shown = function None -> "-" | Some v -> string_of_int v in
  let any_value () = if Random.int 3 = 0 then None else Some (Random.int 2) in
  check "add" (fun a _ result -> result (M.add (key 'k') 1 a));
  check "remove" (fun a _ result -> result (M.remove (key 'k') a));
  check "update" (fun a _ result ->
      result (M.update (key 'k') (fun v -> note " f(%s)" (shown v); any_value ()) a));
  check "split" (fun a _ result ->
      let below, value, above = M.split (key 'k') a in
      result below; result above; note " %s" (shown value));
  check "merge" (fun a b result ->
      result (M.merge (fun k x y -> called k; note "%s%s" (shown x) (shown y); any_value ()) a b));
  check "union" (fun a b result ->
      result (M.union (fun k x y -> called k; note "%d%d" x y; any_value ()) a b));
  check "filter" (fun a _ result -> result (M.filter (on_key (predicate ())) a));
  check "filter_map" (fun a _ result -> result (M.filter_map (on_key (optional (fun _ -> 1))) a));
  check "partition" (fun a _ result ->
      let kept, others = M.partition (on_key (predicate ())) a in
      result kept; result others);
  check "map" (fun a _ result ->
      result (M.mapi (fun k v -> called k; v) a);
      result (M.map (fun _ -> Random.int 9) a));
  check "add_seq" (fun a b result -> result (M.add_seq (M.to_seq b) (M.of_seq (M.to_rev_seq a))));
  check "compare" (fun a b _ ->
      let b = M.union (fun _ x _ -> Some x) a b in
      note " %d" (M.compare (fun x y -> note " f"; 5 * (x - y)) a b);
      note " %b" (M.equal (fun x y -> note " f"; x = y) a b));
  check "for_all" (fun a _ _ -> note " %b" (M.for_all (on_key (predicate ())) a));
  check "exists" (fun a _ _ -> note " %b" (M.exists (on_key (predicate ())) a));
  check "find" (fun a _ _ -> note " %b" (M.mem (key 'k') a); note " %d" (M.find (key 'k') a));
  check "find_first" (fun a _ _ -> found (fst (M.find_first (from (key 'k')) a)));
  check "find_last" (fun a _ _ -> found (fst (M.find_last (up_to (key 'k')) a)));
  check "to_seq_from" (fun a _ _ ->
      let seq = M.to_seq_from (key 'k') a in
      note " made"; Seq.iter (fun (k, _) -> found k) seq);
  check "choose" (fun a _ _ -> note " %d" (M.cardinal a); found (fst (M.choose a)))
