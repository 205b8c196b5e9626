(* Dynarray: growth, failures, and changes of length during a traversal. *)
open Dynarray

let show a = String.concat " " (List.map string_of_int (to_list a))
let state a = Printf.sprintf "[%s] of %d" (show a) (capacity a)

let attempt name f =
  let a = of_list [ 1; 2; 3 ] in
  let outcome = match f a with () -> "ok" | exception e -> Printexc.to_string e in
  Printf.printf "%s: %s, %s\n" name outcome (state a)

let () =
  let a = create () and last = ref (-1) in
  for i = 1 to 3000 do
    if capacity a <> !last then Printf.printf "%d " (capacity a);
    last := capacity a;
    add_last a i
  done;
  print_newline ()

let () =
  let too_many = Sys.max_array_length + 1 in
  attempt "make" (fun _ -> ignore (make (-1) 0));
  attempt "make" (fun _ -> ignore (make too_many 0));
  attempt "init" (fun _ -> ignore (init (-1) succ));
  attempt "init" (fun _ -> ignore (init too_many succ));
  List.iter (fun i -> attempt "get" (fun a -> ignore (get a i))) [ -1; 2; 3 ];
  List.iter (fun i -> attempt "set" (fun a -> set a i 0)) [ -1; 2; 3 ];
  attempt "get removed" (fun a -> remove_last a; ignore (get a 2));
  attempt "set removed" (fun a -> remove_last a; set a 2 0);
  attempt "get empty" (fun a -> clear a; ignore (get a 0));
  attempt "set empty" (fun a -> reset a; set a 0 0);
  attempt "get_last" (fun a -> clear a; ignore (get_last a));
  attempt "pop_last" (fun a -> clear a; remove_last a; ignore (pop_last a));
  List.iter (fun n -> attempt "truncate" (fun a -> truncate a n)) [ -1; 1; 5 ];
  List.iter
    (fun n ->
      attempt "ensure_capacity" (fun a -> ensure_capacity a n);
      attempt "ensure_extra_capacity" (fun a -> ensure_extra_capacity a n))
    [ -4; -1; 0; 4; 20; too_many ];
  List.iter (fun n -> attempt "set_capacity" (fun a -> set_capacity a n)) [ -1; 2; 5; too_many ];
  attempt "fit_capacity" (fun a -> add_last a 4; fit_capacity a);
  attempt "append itself" (fun a -> append a a);
  attempt "append" (fun a -> append a (init 9 succ));
  attempt "append_array" (fun a -> append_array a (Array.init 9 succ));
  attempt "append_list" (fun a -> append_list a (List.init 9 succ));
  attempt "append_seq" (fun a -> append_seq a (Seq.init 2 succ));
  attempt "append_iter" (fun a -> append_iter a Option.iter (Some 4));
  List.iter
    (fun (src_pos, dst_pos, len) -> attempt "blit" (fun a -> blit ~src:a ~src_pos ~dst:a ~dst_pos ~len))
    [ (0, 1, 2); (1, 0, 2); (0, 3, 3); (0, 2, 3); (0, 4, 0); (0, -1, 1); (-1, 0, 1); (2, 0, 2); (0, 0, -1) ]

let traversals : (string * ((int -> unit) -> int t -> unit)) list =
  let no f x = f x; false and yes f x = f x; true and none f x = f x; None in
  [ ("iter", iter);
    ("iteri", fun f -> iteri (fun _ -> f));
    ("map", fun f a -> ignore (map f a));
    ("mapi", fun f a -> ignore (mapi (fun _ -> f) a));
    ("fold_left", fun f -> fold_left (fun () -> f) ());
    ("fold_right", fun f a -> fold_right (fun x () -> f x) a ());
    ("filter", fun f a -> ignore (filter (no f) a));
    ("filter_map", fun f a -> ignore (filter_map (none f) a));
    ("exists", fun f a -> ignore (exists (no f) a));
    ("exists at once", fun f a -> ignore (exists (yes f) a));
    ("for_all", fun f a -> ignore (for_all (yes f) a));
    ("find_opt", fun f a -> ignore (find_opt (no f) a));
    ("find_index", fun f a -> ignore (find_index (no f) a));
    ("find_map", fun f a -> ignore (find_map (none f) a));
    ("find_mapi", fun f a -> ignore (find_mapi (fun _ -> none f) a));
    ("equal", fun f a -> ignore (equal (fun _ -> yes f) a (copy a)));
    ("compare", fun f a -> ignore (compare (fun _ x -> f x; 0) (copy a) a));
    ("to_seq", fun f a -> Seq.iter f (to_seq a));
    ("to_seq_rev", fun f a -> Seq.iter f (to_seq_rev a));
    ("to_seq_reentrant", fun f a -> Seq.iter f (to_seq_reentrant a));
    ("to_seq_rev_reentrant", fun f a -> Seq.iter f (to_seq_rev_reentrant a)) ]

let () =
  List.iter
    (fun (name, traverse) ->
      attempt name (traverse (Printf.printf "%d "));
      attempt name (fun a -> traverse (fun _ -> if length a = 3 then add_last a 9) a);
      attempt name (fun a -> traverse (fun x -> Printf.printf "%d " x; clear a) a))
    traversals

let () =
  let a = init 5 (fun i -> i * i) and odd n = n land 1 = 1 in
  let number = Option.value ~default:(-1) in
  List.iter
    (fun b -> print_endline (state b))
    [ a; make 2 7; copy a; map succ a; mapi ( + ) a; filter odd a; of_array [| 1; 2 |];
      filter_map (fun n -> if odd n then Some (-n) else None) a; of_seq (to_seq_rev a) ];
  Printf.printf "%b %b %b %b %b\n" (mem 9 a) (memq 8 a) (exists odd a) (for_all odd a) (is_empty a);
  List.iter
    (fun found -> Printf.printf "%d " (number found))
    [ find_opt odd a; find_index (( = ) 9) a; find_last a; find_last (create ());
      find_mapi (fun i x -> if x > i then Some (x + i) else None) a; pop_last_opt (copy a) ];
  let order x y = compare Int.compare (of_list x) (of_list y) in
  Printf.printf "%d %d %d %d\n" (order [ 9 ] [ 1; 1 ]) (order [ 1; 1; 1 ] [ 9 ]) (order [ 1; 3 ] [ 1; 2 ]) (order [] [])

(* Floats are held boxed, but go to and come from flat arrays. *)
let () =
  let a = of_array [| 1.5; 2.5 |] in
  append_array a [| 3.5 |];
  append a (make 2 0.25);
  set a 0 (pop_last a +. get a 1);
  let flat = to_array (map (fun x -> x *. 2.) a) in
  Printf.printf "%g %b\n" (Array.fold_left ( +. ) 0. flat) (Obj.tag (Obj.repr flat) = Obj.double_array_tag)

(* A removed element is no longer reachable. *)
let () =
  let holds_large remove =
    let a = of_list [ ""; String.make 8000 'x' ] in
    remove a;
    Obj.reachable_words (Obj.repr a) > 1000
  in
  List.iter
    (fun remove -> Printf.printf "%b " (holds_large remove))
    [ ignore; remove_last; (fun a -> ignore (pop_last a)); (fun a -> truncate a 1); clear ];
  print_newline ()
