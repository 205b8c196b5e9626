(* The comparisons that each sort makes, and where it leaves equal elements. A digest is printed for
   each, over random inputs of every length up to the argument. *)

let longest = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 40
let log = Buffer.create 1000

(* An element is a float, for the sake of [Float.Array]: its key, and its place as the fraction. *)
let by_key a b =
  Printf.bprintf log " %g?%g" a b;
  2 * compare (truncate a) (truncate b)

let check title sort =
  Random.init 7;
  Buffer.clear log;
  for length = 0 to longest do
    List.iter
      (fun keys ->
        let input = List.init length (fun i -> float (Random.int keys) +. (float i /. 1024.)) in
        List.iter (Printf.bprintf log " %g") (sort input))
      [ 2; 1 + length ]
  done;
  Printf.printf "%s %s\n" title (Digest.to_hex (Digest.string (Buffer.contents log)))

let in_array sort l = let a = Array.of_list l in sort by_key a; Array.to_list a
let in_floats sort l = let a = Float.Array.of_list l in sort by_key a; Float.Array.to_list a

let () =
  check "List.sort" (List.sort by_key);
  check "List.sort_uniq" (List.sort_uniq by_key);
  check "List.merge" (fun l ->
      let a, b = List.partition (fun _ -> Random.bool ()) (List.sort compare l) in
      List.merge by_key a b);
  check "Array.sort" (in_array Array.sort);
  check "Array.stable_sort" (in_array Array.stable_sort);
  check "Array.fast_sort" (in_array Array.fast_sort);
  check "Float.Array.sort" (in_floats Float.Array.sort);
  check "Float.Array.stable_sort" (in_floats Float.Array.stable_sort)

(* Which of two equal or unordered arguments is chosen. *)
let () =
  let a = ref 1 and b = ref 1 in
  Printf.printf "%b %b\n" (min a b == a) (max a b == a);
  List.iter
    (fun (x, y) ->
      List.iter (fun f -> Printf.printf "%g " (f x y)) Float.[ Stdlib.min; Stdlib.max; min; max; min_num; max_num ];
      print_newline ())
    [ (0., -0.); (-0., 0.); (nan, 1.); (1., nan) ]
