type point = { mutable x : int; mutable tags : string list }
let limit = ref 3
let hook = ref (fun n -> n)
let p = { x = 1; tags = [] }
let rec count i =
  if i < !limit then count (i + 1) else i
let () =
  let total = ref 0 in
  for i = 1 to 3 do
    total := !total + !hook i
  done;
  Printf.printf "total %d, count %d, %s\n%!" !total (count 0) (String.concat "+" p.tags);
  print_endline "done"
