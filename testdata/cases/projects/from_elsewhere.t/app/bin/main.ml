let () =
  try Shop.Cart.fail () with Assert_failure (file, _, _) -> Printf.printf "%s %s %s\n" __FILE__ Shop.Cart.file file
