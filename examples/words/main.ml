(* A project of two modules: omlvm finds tally.ml and tally.mli beside this file. *)
let () =
  let words : string list = List.tl (Array.to_list Sys.argv) in
  List.fold_left Tally.add Tally.empty words
  |> Tally.most_common 2
  |> List.iter (fun (word, count) -> Printf.printf "%s %d\n" word count)
