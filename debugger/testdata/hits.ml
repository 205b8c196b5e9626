let total = ref 0
let add n =
  total := !total + n
let () =
  for i = 1 to 6 do
    add i
  done;
  print_int !total
