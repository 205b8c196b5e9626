#rectypes;;
let self x = x x;;
#labels false;;
let minus ~a ~b = a - b;;
print_int (List.fold_left minus 5 [ 1; 2 ]);;
#warnings "-8";;
let first (x :: _) = x;;
#warnings "+8";;
[@@@warning "-partial-match"]
let second (_ :: x :: _) = x;;
#print_depth 2;;
#cd "data";;
#use "inside.ml";;
Printf.printf " %s, %s\n" inside (input_line (open_in "text"));;
