(* Lists and arrays: failures, the order of callbacks, and where sorts leave equal elements. *)
let t name f = Printf.printf "%s: %s\n" name (try f () with e -> "raises " ^ Printexc.to_string e)

let show l = String.concat " " (List.map string_of_int l)
let l name f = t name (fun () -> show (f ()))
let a name f = l name (fun () -> Array.to_list (f ()))
let fails name f = t name (fun () -> ignore (f ()); "no exception")
let order name f = l name (fun () -> let seen = ref [] in ignore (f (fun n -> seen := n :: !seen; n)); List.rev !seen)
let five = [ 1; 2; 3; 4; 5 ]
let tens x y = compare (x / 10) (y / 10)

let () =
  fails "nth" (fun () -> List.nth five 5);
  fails "negative nth" (fun () -> List.nth_opt five (-1));
  fails "init" (fun () -> List.init (-1) Fun.id);
  fails "map2" (fun () -> List.map2 ( + ) five []);
  fails "fold_right2" (fun () -> List.fold_right2 (fun _ _ () -> ()) five [ 1 ] ());
  fails "for_all2 stops early" (fun () -> List.for_all2 ( = ) five [ 0 ]);
  fails "combine" (fun () -> List.combine five []);
  fails "make" (fun () -> Array.make (-1) 0);
  fails "make too long" (fun () -> Array.make max_int 0);
  fails "sub" (fun () -> Array.sub [| 1 |] 1 1);
  fails "blit" (fun () -> Array.blit [| 1 |] 0 [||] 0 1);
  fails "iter2" (fun () -> Array.iter2 (fun _ _ -> ()) [| 1 |] [||]);
  fails "float sub" (fun () -> Float.Array.(sub (make 1 0.) 1 1));
  fails "Option.get" (fun () -> Option.get None);
  fails "Result.get_ok" (fun () -> Result.get_ok (Error 1));
  fails "Queue.pop" (fun () -> Queue.(pop (create ())));
  fails "Stack.top" (fun () -> Stack.(top (create ())));
  fails "Stream.next" (fun () -> Stream.(next (of_list [])));
  order "List.map" (fun see -> List.map see five);
  order "List.init" (fun see -> List.init 4 see);
  order "List.concat_map" (fun see -> List.concat_map (fun x -> [ see x ]) five);
  order "List.fold_right" (fun see -> List.fold_right (fun x _ -> see x) five 0);
  order "ListLabels.partition" (fun see -> ListLabels.partition five ~f:(fun x -> see x > 2));
  order "Array.mapi" (fun see -> Array.mapi (fun i _ -> see i) [| 0.; 0.; 0. |]);
  order "Seq" (fun see -> (List.to_seq five |> Seq.map see |> Seq.filter (fun x -> x > 2)) ());
  t "floats" (fun () ->
      let x = Array.concat [ [||]; [| 1.5 |]; Array.make 2 2.; Array.sub [| 3.; 4. |] 1 1 ] in
      Array.fill x 1 1 9.;
      Array.blit x 0 x 2 2;
      String.concat " " (Array.to_list (Array.map string_of_float x)));
  l "assoc" (fun () -> List.map snd (List.remove_assoc 1 [ (0, 0); (1, 1); (1, 2) ]));
  l "merge" (fun () -> List.merge tens [ 11; 21; 22 ] [ 10; 20; 30 ]);
  l "npeek" (fun () -> let s = Stream.of_list five in Stream.junk s; Stream.npeek 3 s @ [ Stream.count s ]);
  List.iter
    (fun size ->
       let items = List.init size (fun _ -> Random.int 60) in
       let sorted sort () = let x = Array.of_list items in sort tens x; x in
       a "Array.sort" (sorted Array.sort);
       a "Array.stable_sort" (sorted Array.stable_sort);
       l "List.sort" (fun () -> List.sort tens items);
       l "List.sort_uniq" (fun () -> List.sort_uniq tens items))
    [ 0; 1; 2; 3; 4; 5; 7; 12; 13; 30 ]
