let counter start =
  let n = ref start in
  fun step -> n := !n + step; !n
let add a b = a + b
let main () =
  let low = counter 0 and high = counter 100 in
  let plus = add 1 and double = List.hd [ (fun x -> 2 * x) ] in
  ignore (low 1 + high 2);
  Gc.compact ();
  ignore (high 3 + low 4 + plus (double 1));
  for i = 1 to 60 do ignore (high i) done;
  let total = low 0 in
  List.iter (fun n ->
    print_int n) [ total ]
let () = main ()
