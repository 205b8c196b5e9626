let say text () = print_string (text ^ " ")
let collect title = print_string (title ^ ": "); Gc.full_major (); print_newline ()

(* The newest first, and those that are given their value before the others. *)
let () =
  for i = 1 to 3 do Gc.finalise (fun r -> say (string_of_int !r) ()) (ref i) done;
  collect "order";
  for i = 1 to 3 do Gc.finalise_last (say (string_of_int i)) (ref i) done;
  collect "order of the last"

(* A finaliser may bring its value back. Weak pointers and finalise_last wait for the real end. *)
let w = Weak.create 1
let saved = ref None

let register () =
  let x = ref (String.make 3 'x') in
  Weak.set w 0 (Some x);
  Gc.finalise (fun x -> saved := Some x; say (string_of_bool (Weak.check w 0)) ()) x;
  Gc.finalise_last (fun () -> say ("last " ^ string_of_bool (Weak.check w 0)) ()) x

let () = register (); collect "revived"; collect "held"
let () = print_endline !(Option.get !saved); saved := None
let () = collect "dropped"

(* One finaliser runs at a time, unless it lets the next start. *)
let nested release =
  Gc.finalise (fun _ -> say "inner" ()) (ref 0);
  Gc.finalise (fun _ -> say "(" (); if release then Gc.finalise_release (); Gc.full_major (); say ")" ()) (ref 0)

let () = nested false; collect "in turn"; nested true; collect "released"

(* An exception comes out of the collection, and the other finalisers still run. *)
let () =
  Gc.finalise (fun _ -> say "later" ()) (ref 0);
  Gc.finalise (fun _ -> failwith "raised") (ref 0);
  let outcome = try Gc.full_major (); "nothing" with Failure text -> text in
  Gc.full_major ();
  print_endline outcome

let () =
  let rings = ref 0 in
  let alarm = Gc.create_alarm (fun () -> incr rings) in
  Gc.full_major ();
  let first = !rings in
  Gc.full_major ();
  let second = !rings in
  Gc.delete_alarm alarm;
  Gc.full_major ();
  Printf.printf "alarm: %b %b %b\n" (first > 0) (second > first) (!rings = second)

let () =
  let refused v = try Gc.finalise ignore v; "accepted" with Invalid_argument text -> text in
  let refused_last v = try Gc.finalise_last ignore v; "accepted" with Invalid_argument text -> text in
  List.iter print_endline
    [ refused 1; refused (Random.float 1.); refused (lazy (Random.int 2)); refused "text"; refused_last None ]

let () =
  let kept = Weak.create 1 in
  let name () = let x = ref 0 in Weak.set kept 0 (Some x); Callback.register "name" x in
  name ();
  Gc.full_major ();
  Printf.printf "registered: %b\n" (Weak.check kept 0);
  Callback.register_exception "name" Exit;
  Gc.full_major ();
  Printf.printf "replaced: %b\n" (Weak.check kept 0)
