(* Random operations on a weak set and on tables of ephemerons, whose keys die now and then. The
   argument is the number of rounds. *)
let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 12

module Key = struct
  type t = int ref

  let equal a b = !a = !b
  let hash a = !a mod 37
end

module Set = Weak.Make (Key)
module One = Ephemeron.K1.Make (Key)
module Two = Ephemeron.K2.Make (Key) (Key)
module Many = Ephemeron.Kn.Make (Key)

let keys = Array.init 120 ref
let pick () = keys.(Random.int (Array.length keys))
let digest = ref 0
let note n = digest := Hashtbl.hash (!digest, n)
let note_all = List.iter note
let note_option o = note_all (Option.to_list o)

let use_set set =
  let k = pick () in
  match Random.int 6 with
  | 0 | 1 -> note (Bool.to_int (Set.merge set k == k))
  | 2 -> Set.add set k
  | 3 -> Set.remove set (ref !k)
  | 4 -> note (List.length (Set.find_all set (ref !k)))
  | _ -> note_option (Option.map ( ! ) (Set.find_opt set k))

module Use (T : Ephemeron.S) = struct
  let step table key =
    match Random.int 7 with
    | 0 | 1 -> T.add table key (Random.int 100)
    | 2 -> T.replace table key (Random.int 100)
    | 3 -> T.remove table key
    | 4 -> note_all (T.find_all table key)
    | 5 -> note (Bool.to_int (T.mem table key))
    | _ -> note_option (T.find_opt (T.copy table) key)

  let summary table =
    note_all (List.sort compare (List.of_seq (T.to_seq_values table)));
    let alive = (T.stats_alive table).num_bindings in
    T.clean table;
    Printf.printf " %d/%d/%d" alive (T.length table) (T.fold (fun _ n sum -> sum + n) table 0)

  (* It comes last, since OCaml 4.13 leaves the table's length wrong. *)
  let filter table =
    T.filter_map_inplace (fun _ n -> if n mod 5 = 0 then None else Some (n + 1)) table;
    Printf.printf "%d\n" (T.fold (fun _ n sum -> sum + n) table 0)
end

module Use_one = Use (One)
module Use_two = Use (Two)
module Use_many = Use (Many)

let () =
  Random.init 12;
  let set = Set.create 1 and one = One.create 1 and two = Two.create 1 and many = Many.create 1 in
  for _ = 1 to rounds do
    for _ = 1 to 150 do
      use_set set;
      Use_one.step one (pick ());
      Use_two.step two (keys.(Random.int 5), pick ());
      Use_many.step many (Array.init (Random.int 3) (fun _ -> keys.(Random.int 12)))
    done;
    for _ = 1 to 15 do
      let i = Random.int (Array.length keys) in
      keys.(i) <- ref i
    done;
    Gc.full_major ();
    Printf.printf "%d/%d" (Set.count set) (Set.fold (fun k sum -> sum + !k) set 0);
    Use_one.summary one;
    Use_two.summary two;
    Use_many.summary many;
    Printf.printf " %d\n" !digest
  done;
  Use_one.filter one;
  Use_two.filter two;
  Use_many.filter many
