(* Each function of Seq, with a trace of what it asks of its arguments and when. *)
let traced name items =
  let rec from i items () =
    Printf.printf "%s%d " name i;
    match items with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, from (i + 1) rest)
  in
  from 0 items

let a = traced "a" [ 1; 2; 2; 5 ] and b = traced "b" [ 2; 3 ] and none = traced "n" []
let call n = Printf.printf "f(%d) " n; n
let odd n = call n land 1 = 1
let add x y = call ((10 * x) + y)

let value name f =
  Printf.printf "%s: " name;
  (match f () with n -> Printf.printf "= %d" n | exception e -> print_string (Printexc.to_string e));
  print_newline ()

let test name f = value name (fun () -> Bool.to_int (f ()))
let search name f = value name (fun () -> Option.value (f ()) ~default:(-1))
let drain s = print_string "| "; Seq.fold_left (fun n x -> Printf.printf "<%d> " x; n + 1) 0 (Seq.take 9 s)
let elements name f = value name (fun () -> drain (f ()))
let pairs s = Seq.map (fun (x, y) -> (10 * x) + y) s
let both (x, y) = Seq.append x y

let () =
  let open Seq in
  test "is_empty" (fun () -> is_empty none && is_empty a);
  search "uncons" (fun () -> Option.map fst (uncons a));
  value "length" (fun () -> length a);
  value "iteri" (fun () -> iteri (fun i x -> ignore (add i x)) a; 0);
  value "fold_lefti" (fun () -> fold_lefti (fun acc i x -> acc + add i x) 0 a);
  test "for_all" (fun () -> for_all odd a);
  test "exists" (fun () -> exists odd b);
  search "find" (fun () -> find odd b);
  search "find_index" (fun () -> find_index odd b);
  search "find_map" (fun () -> find_map (fun x -> if x > 2 then Some (-x) else None) a);
  search "find_mapi" (fun () -> find_mapi (fun i x -> if i = x then Some x else None) a);
  List.iter
    (fun (a, b) ->
      value "iter2" (fun () -> iter2 (fun x y -> ignore (add x y)) a b; 0);
      value "fold_left2" (fun () -> fold_left2 (fun acc x y -> acc + add x y) 0 a b);
      test "for_all2" (fun () -> for_all2 (fun x y -> add x y > 0) a b);
      test "exists2" (fun () -> exists2 (fun x y -> add x y > 22) a b);
      test "equal" (fun () -> equal (fun x y -> add x y > 0) a b);
      value "compare" (fun () -> compare (fun x y -> add x y / 30) a b);
      elements "zip" (fun () -> pairs (zip a b));
      elements "interleave" (fun () -> interleave a b);
      elements "sorted_merge" (fun () -> sorted_merge (fun x y -> ignore (add x y); x - y) a b))
    [ (a, b); (b, a); (b, b); (none, a); (a, none) ];
  List.iter
    (fun n ->
      elements "init" (fun () -> init n call);
      elements "take" (fun () -> take n a);
      elements "drop" (fun () -> drop n a))
    [ -1; 0; 2; 4; 7 ];
  elements "repeat" (fun () -> repeat 1);
  elements "forever" (fun () -> forever (fun () -> call 0));
  elements "cycle" (fun () -> cycle b);
  elements "cycle" (fun () -> cycle none);
  elements "iterate" (fun () -> iterate (add 1) 0);
  elements "mapi" (fun () -> mapi add a);
  elements "scan" (fun () -> scan add 0 a);
  elements "take_while" (fun () -> take_while odd a);
  elements "drop_while" (fun () -> drop_while odd a);
  elements "group" (fun () -> map drain (group ( = ) a));
  elements "memoize" (fun () -> let m = memoize b in append m m);
  elements "once" (fun () -> let m = once b in append m m);
  elements "unzip" (fun () -> both (unzip (zip b (ints 7))));
  elements "partition" (fun () -> both (partition odd b));
  elements "partition_map" (fun () -> both (partition_map (fun x -> if odd x then Left x else Right (-x)) b));
  elements "dispensers" (fun () -> of_dispenser (to_dispenser a))

(* How often these compute an element is left open, so there is no trace. *)
let () =
  let open Seq in
  let upto n = init n succ in
  List.iter
    (fun (a, b) -> elements "product" (fun () -> pairs (product a b)))
    [ (upto 2, upto 4); (upto 4, upto 2); (empty, ints 0); (ints 1, ints 1); (upto 1, ints 1); (ints 1, upto 1) ];
  elements "transpose" (fun () -> map drain (transpose (List.to_seq [ upto 2; empty; ints 5; upto 3 ])));
  elements "transpose" (fun () -> map drain (take 2 (transpose (map ints (ints 0)))));
  elements "transpose" (fun () -> map drain (transpose empty))
