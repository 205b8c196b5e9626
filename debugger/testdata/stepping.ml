let rec count n total =
  if n = 0 then total
  else count (n - 1) (total + n)

let risky n =
  if n > 1 then raise Exit;
  n

let guarded n =
  try risky n
  with Exit ->
    -1

class base = object
  initializer
    print_endline "base"
  method greet name =
    "hello " ^ name
end

class derived = object
  inherit base as super
  initializer
    print_endline "derived"
  method! greet name =
    let plain = super#greet name in
    plain ^ "!"
end

let scale k =
  print_endline "scale";
  fun n ->
    k * n

let apply f = f 2 5 + 1

let () =
  let sum = count 2 0 in
  let safe = guarded 2 in
  List.iter (fun n ->
      print_int n;
      print_newline ())
    [ sum; safe ];
  let d = new derived in
  print_endline (d#greet "you");
  let product = apply scale in
  exit product
