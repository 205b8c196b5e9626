(* Replaces the trees of a table, with about 500 MB live, and prints the longest stop in seconds. *)
type tree = Leaf | Node of tree * int * tree

let rec grow depth = if depth = 0 then Leaf else Node (grow (depth - 1), depth, grow (depth - 1))

let () =
  let n = 16_000 in
  let table = Array.init n (fun _ -> grow 10) in
  let longest = ref 0. and last = ref (Sys.time ()) in
  for i = 1 to 2 * n do
    table.(i * 7919 mod n) <- grow 10;
    let now = Sys.time () in
    longest := max !longest (now -. !last);
    last := now
  done;
  Printf.printf "%f" !longest
