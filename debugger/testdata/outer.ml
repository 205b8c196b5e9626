type suit = Clubs | Hearts

let rec countdown label n k =
  if n = 0 then k ()
  else countdown (label ^ "!") (n - 1) (if n <> 2 then k else fun () ->
    print_int n)

let rec pass name n k =
  if n = 0 then k ()
  else begin
    pass "inner" (n - 1) (fun () ->
      print_string "");
    print_string name
  end

let make title =
  let log = ref [ title ] and count = ref 0 in
  let note line = log := line :: !log in
  incr count;
  (note, fun () ->
    print_string title)

let total items =
  let sum = ref 0 in
  incr sum;
  List.iter (fun n ->
    print_int n) items;
  !sum

let stored = ref ignore
let store v = ignore v; stored := fun () ->
  print_string ""

let describe arg = function
  | Clubs -> arg
  | Hearts -> arg + 1

let rec announce title depth =
  let helper () =
    print_string "" in
  if depth > 0 then announce "inner" (depth - 1) else helper ();
  print_string title

let () =
  countdown "go" 3 ignore;
  pass "outer" 1 ignore;
  let note, show = make "first" in
  let _ = make "second" in
  note "later";
  show ();
  print_int (total [ 1 ]);
  store Clubs;
  store Hearts;
  !stored ();
  print_int (describe 1 Hearts);
  announce "outer" 1
