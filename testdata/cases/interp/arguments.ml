(* Tail calls that permute their arguments, and calls with too few or too many. *)
let rec rotate n a b c = if n = 0 then (a * 100) + (b * 10) + c else rotate (n - 1) b c a
let rec swaps n a b c d = if n = 0 then [ a; b; c; d ] else swaps (n - 1) b a d c
let rec copies n a b c = if n = 0 then a + b + c else copies (n - 1) c c 7

let rec wide n a b c d e f g h i j k l m o p q r =
  if n = 0 then [ a; b; c; d; e; f; g; h; i; j; k; l; m; o; p; q; r ]
  else wide (n - 1) r a b c d e f g h i j k l m o p q

let digits a b c d e f g h i = List.fold_left (fun n d -> (10 * n) + d) 0 [ a; b; c; d; e; f; g; h; i ]
let staged a = print_string "."; fun b c -> print_string ":"; fun d -> digits a b c d
let one_by_one f = List.fold_left (fun f x -> Obj.magic (Obj.magic f x)) f [ 1; 2; 3; 4; 5; 6; 7; 8; 9 ]
let all_at_once f = f 1 2 3 4 5 6 7 8 9
let last_missing f = f 9 8 7 6 5 4 3 2

let adder = object
  method three a b c = (a * 100) + (b * 10) + c
  method curried = print_string "m"; fun a b -> a - b
end

let show list = print_endline (String.concat " " (List.map string_of_int list))

let () =
  show [ rotate 1 1 2 3; rotate 2 1 2 3; rotate 1000 1 2 3; copies 1 1 2 3; copies 2 1 2 3 ];
  show (swaps 3 1 2 3 4);
  show (wide 3 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17);
  (* The second round takes the paths that the first has prepared. *)
  for _ = 1 to 2 do
    show [ Obj.magic (one_by_one digits); Obj.magic (one_by_one staged); all_at_once staged; last_missing staged 1 ];
    show (List.map (adder#three 1 2) [ 3; 4 ] @ [ adder#curried 5 3 ])
  done
