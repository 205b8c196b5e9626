(* Values that are pushed but not yet written must survive assignments, raises and collections. *)
let show n = Printf.printf "%d\n" n

let assigned start =
  let x = ref start in
  let before = !x in
  x := !x + 10;
  let sum = (x := !x * 2; !x) + !x + before in
  let y = ref 1 in
  (try y := 2; y := 100 / (start - start); y := 4 with Division_by_zero -> y := !y + 30);
  sum + !y

let many s =
  let fresh () = String.make 2 s.[0] in
  let a = fresh () and b = fresh () in
  [ (fresh (), a, b, "k", a, 1.5 +. float (String.length a), b, a, b, a, b, a) ]

let bounds x =
  [ x <= max_int; x >= min_int; max_int > x; min_int < x; x < max_int; 3 >= x; x <= 3; x > -4 ]
  |> List.fold_left (fun n b -> if b then (2 * n) + 1 else 2 * n) 0

let branches x =
  (if x <= max_int then 1 else 0) + (if x >= min_int then 2 else 0) + (if 3 >= x then 4 else 0)
  + (if x > 3 then 8 else 0) + if min_int < x then 16 else 0

let unordered (x : float) y =
  (if x < y then 1 else 0) + (if not (x >= y) then 2 else 0) + (if x <> y then 4 else 0) + (8 * (compare x y + 1))

let () =
  show (assigned 5);
  List.iter (fun (f, a, _, k, _, x, _, _, _, _, b, _) -> Printf.printf "%s%s%s%s %g\n" f a b k x) (many "z");
  List.iter (fun x -> show (bounds x); show (branches x)) [ min_int; -4; 3; 4; max_int ];
  List.iter (fun (x, y) -> show (unordered x y)) [ (1., 2.); (2., 2.); (nan, 1.); (1., nan); (nan, nan) ];
  let turns = ref 0 in
  for i = max_int - 2 to max_int do turns := !turns + (i land 3) done;
  for i = min_int + 1 downto min_int do turns := !turns + 10 + (i land 1) done;
  show !turns;
  let long = String.make 300 'a' in
  List.iter (fun (a, b) -> print_string (if (a : string) = b then "=" else "#"))
    [ ("", ""); ("abcdefgh", "abcdefgh"); ("abcdefgh", "abcdefgi"); ("a", "a\000"); (long, long ^ ""); (long ^ "a", long ^ "b") ]
