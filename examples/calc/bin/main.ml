let () =
  let words = List.tl (Array.to_list Sys.argv) in
  let text = if words = [] then "6 * (3 + 4)" else String.concat " " words in
  Printf.printf "%s = %d\n" text (Calc.Eval.line text)
