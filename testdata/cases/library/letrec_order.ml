(* Values whose size is not reserved come first, and then the others in order. *)
type tree = Node of tree list | Pair of int * int

let p = print_string
let rec a = (p "a"; Node [ b; c ]) and b = (p "b"; Node []) and c = (p "c"; Node [ a ]) and d = p "d"
let rec e = (p "e"; [| 1; 2 |]) and f = (p "f"; [| 1.; 2. |]) and g = (p "g"; 1) and h = (p "h"; fun () -> g)
let rec i = (p "i"; fun () -> j ()) and j = (p "j"; fun () -> k) and k = (p "k"; Pair (1, 2))
let rec l = (p "l"; lazy (Lazy.force l)) and m = (p "m"; "text") and n = (p "n"; ref 0) and o = (p "o"; 1.5)
let rec q = (p "q"; 1 :: q) and r = (p "r"; let _ = fun () -> (q, r) in Some 1)
let () = print_newline ()
