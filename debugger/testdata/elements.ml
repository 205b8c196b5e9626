type point = { mutable x : int }
let move p = p.x <- p.x + 1
let sum n =
  let total = ref 0 in
  for i = 1 to n do
    total := !total + i
  done;
  !total
let () =
  let grid = [| 5; 3; 4; 1 |] and other = Array.make 4 0 in
  let weights = Array.make 3 0.5 and here = { x = 0 } in
  let at = 2 in
  other.(2) <- 1;
  grid.(1) <- 6;
  grid.(at) <- 7;
  Array.fill grid 0 2 8;
  Array.fill grid 1 2 9;
  Array.blit other 0 grid 3 1;
  Array.blit other 1 grid 1 2;
  Array.stable_sort compare grid;
  weights.(1) <- 1.5;
  for _ = 1 to 4 do move here done;
  print_int (sum 2);
  print_int (sum 3);
  print_int (sum 4)
