module P = Summing.Make (struct type t = float let add = ( +. ) end)

let () =
  let tokens = Queue.of_seq (List.to_seq P.[ NUMBER 1.5; NUMBER 2.; END ]) in
  print_float (P.sum (fun _ -> Queue.pop tokens) (Lexing.from_string ""))
