(* Division by a constant must agree with division by the same number when it is unknown. *)
let edges = [ 0; 1; -1; 2; -2; 6; 7; -7; 8; 999; -1001; max_int; min_int; max_int - 1; min_int + 1; 1 lsl 31; -(1 lsl 32) ]
let wrong = ref 0
let expect a b = if a <> b then incr wrong
let divide = ref ( / ) and modulo = ref ( mod ) and divide64 = ref Int64.div and modulo64 = ref Int64.rem
let divide32 = ref Int32.div

let int n d = expect (n / d) (!divide n d); expect (n mod d) (!modulo n d)
let long n d = expect (Int64.div n d) (!divide64 n d); expect (Int64.rem n d) (!modulo64 n d)

let ints n =
  expect (n / 1) n; expect (n mod 1) 0; expect (n / -1) (-n);
  expect (n / 2) (!divide n 2); expect (n mod 2) (!modulo n 2);
  expect (n / 3) (!divide n 3); expect (n mod 7) (!modulo n 7);
  expect (n / 1000) (!divide n 1000); expect (n mod 1024) (!modulo n 1024);
  expect (n mod 2147483647) (!modulo n 2147483647); expect (n / -5) (!divide n (-5));
  expect (n / 4611686018427387903) (!divide n max_int); expect (n mod 2305843009213693953) (!modulo n 2305843009213693953);
  expect (n / 2305843009213693952) (!divide n 2305843009213693952);
  int n 10; int n 641

let longs n =
  expect (Int64.div n 3L) (!divide64 n 3L); expect (Int64.rem n 7L) (!modulo64 n 7L);
  expect (Int64.div n 4L) (!divide64 n 4L); expect (Int64.div n (-1L)) (Int64.neg n); expect (Int64.rem n (-1L)) 0L;
  expect (Int64.div n 9223372036854775807L) (!divide64 n Int64.max_int);
  expect (Int64.rem n 1000000007L) (!modulo64 n 1000000007L);
  expect (Int32.div (Int64.to_int32 n) 7l) (!divide32 (Int64.to_int32 n) 7l);
  long n 10L

let () =
  let seed = ref 1L in
  for _ = 1 to 200 do
    List.iter (fun n -> ints n; longs (Int64.of_int n)) edges;
    List.iter longs [ Int64.min_int; Int64.max_int; Int64.succ Int64.min_int ];
    seed := Int64.(add (mul !seed 6364136223846793005L) 1442695040888963407L);
    ints (Int64.to_int !seed);
    longs !seed
  done;
  Printf.printf "%d wrong; %d %Ld\n" !wrong (!divide min_int (-1)) (!divide64 Int64.min_int (-1L))
