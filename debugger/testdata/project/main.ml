module Names = Tree.Make (String)
let () =
  let names = List.fold_right Names.add [ "c"; "a"; "b" ] Names.empty in
  ignore names;
  Fun.protect ~finally:(fun () -> print_endline "cleaned") (fun () ->
      print_int (int_of_string "many"))
