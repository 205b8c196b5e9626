(* Counts the ways to fit groups into a pattern, remembering each state in a table. *)
let arrangements pattern groups =
  let memo = Hashtbl.create 64 and n = String.length pattern in
  let rec count i groups =
    match Hashtbl.find_opt memo (i, groups) with
    | Some known -> known
    | None ->
        let result =
          match groups with
          | [] -> if i < n && String.contains_from pattern i '#' then 0 else 1
          | _ when i >= n -> 0
          | size :: rest ->
              let fits =
                i + size <= n
                && (not (String.contains (String.sub pattern i size) '.'))
                && (i + size = n || pattern.[i + size] <> '#')
              in
              (if fits then count (i + size + 1) rest else 0) + if pattern.[i] = '#' then 0 else count (i + 1) groups
        in
        Hashtbl.replace memo (i, groups) result;
        result
  in
  count 0 groups

let () =
  let state = Random.State.make [| 12 |] and total = ref 0 in
  for _ = 1 to 1500 do
    let pattern = String.init 14 (fun _ -> "??????.#".[Random.State.int state 8]) in
    let groups = List.init 3 (fun _ -> 1 + Random.State.int state 3) in
    let five x = List.init 5 (Fun.const x) in
    total := !total + arrangements (String.concat "?" (five pattern)) (List.concat (five groups))
  done;
  Printf.printf "%d\n" !total
