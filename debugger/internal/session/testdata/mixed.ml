(* A little of everything that moves control or the heap. *)
type cell = { mutable value : int; mutable weight : float }

class counter start = object (self)
  val mutable count = start
  method count = count
  method add n =
    count <- count + n;
    self
  method twice n = (self#add n)#add n
end

class noisy start = object
  inherit counter start as quiet
  initializer print_string "new "
  method! add n =
    if n mod 7 = 0 then print_endline (string_of_int n);
    quiet#add n
end

let rec build n =
  if n = 0 then []
  else
    let one = 1 in
    let rest = n - one |> build in
    n :: rest

let pick n =
  if n mod 3 = 0 then raise Not_found;
  fun a b ->
    a * n + b

let shared = { value = 0; weight = 1. }
let table = Hashtbl.create 7

let round i =
  let counter = new noisy i in
  let weigh = List.fold_left (fun sum n -> sum +. float n) in
  shared.weight <- weigh shared.weight (build (i mod 4 + if i mod 16 = 0 then 300 else 0));
  (try
     shared.value <- pick i 2 (10 / (i mod 5))
   with Not_found | Division_by_zero ->
     shared.value <- 0);
  Hashtbl.replace table (i mod 10) (String.make (i mod 50) 'x', (counter#twice i)#count);
  ignore (Sys.time ())

let () =
  for i = 1 to int_of_string (read_line ()) do
    round i
  done
