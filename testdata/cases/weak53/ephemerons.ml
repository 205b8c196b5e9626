open Ephemeron

let a = ref 1
let b = ref 1
let show o = print_string (match o with Some s -> s ^ " " | None -> "_ ")

let () =
  let one = K1.make a "one" and two = K2.make a b "two" and many = Kn.make [| a; b |] "many" in
  Gc.full_major ();
  List.iter show
    [ K1.query one a; K1.query one b; K2.query two a b; K2.query two b a; Kn.query many [| a; b |];
      Kn.query many [| a |]; Kn.query many [| a; a |] ];
  print_newline ()

let () =
  let bucket = K1.Bucket.make () in
  K1.Bucket.add bucket a "old";
  K1.Bucket.add bucket b "other";
  K1.Bucket.add bucket a "new";
  show (K1.Bucket.find bucket a);
  K1.Bucket.remove bucket a;
  show (K1.Bucket.find bucket a);
  print_int (K1.Bucket.length bucket);
  K1.Bucket.clear bucket;
  show (K1.Bucket.find bucket b);
  let pairs = K2.Bucket.make () and arrays = Kn.Bucket.make () in
  K2.Bucket.add pairs a b "pair";
  K2.Bucket.remove pairs b a;
  Kn.Bucket.add arrays [| a |] "array";
  Kn.Bucket.remove arrays [| b |];
  show (K2.Bucket.find pairs a b);
  show (Kn.Bucket.find arrays [| a |]);
  print_newline ()

module Table = K1.MakeSeeded (struct
    type t = int ref

    let equal = ( == )
    let seeded_hash seed r = seed + !r
  end)

let () =
  let table = Table.create ~random:true 1 in
  Table.add table a "kept";
  for i = 1 to 5 do Table.add table (ref i) "lost" done;
  Gc.full_major ();
  Table.clean table;
  Printf.printf "%d %s\n" (Table.length table) (Table.find table a)

let () = Printf.printf "%d %d %d\n" Obj.last_non_constant_constructor_tag Obj.forcing_tag Obj.cont_tag
