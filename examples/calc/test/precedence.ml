let () =
  [ "1 + 2 * 3"; "(1 + 2) * 3" ]
  |> List.iter (fun text -> Printf.printf "%s = %d\n" text (Calc.Eval.line text))
