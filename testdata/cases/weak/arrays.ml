(* Weak arrays: what a collection empties, copies, overlapping blits and refusals. *)
let show w =
  for i = 0 to Weak.length w - 1 do
    print_string (match Weak.get w i with Some r -> string_of_int !r | None -> "_")
  done;
  print_newline ()

let kept = Array.init 8 ref

let () =
  let w = Weak.create 8 in
  for i = 0 to 7 do Weak.set w i (Some (if i mod 2 = 0 then kept.(i) else ref i)) done;
  Gc.full_major ();
  show w;
  Array.iteri (fun i r -> Weak.set w i (Some r)) kept;
  Weak.blit w 0 w 2 5;
  show w;
  Weak.blit w 3 w 1 5;
  show w;
  Weak.fill w 1 3 None;
  Weak.fill w 6 2 (Some kept.(5));
  show w;
  let copy = Option.get (Weak.get_copy w 0) in
  Printf.printf "%b %b\n" (copy = kept.(0)) (copy == kept.(0));
  Weak.set w 0 (Some (ref 9));
  Gc.minor ();
  show w

(* Integers and the empty array never die, and a float does not make the array flat. *)
let pi = Sys.opaque_identity (atan 1. *. 4.)

let () =
  let numbers = Weak.create 1 and arrays = Weak.create 1 and floats = Weak.create 2 in
  Weak.set numbers 0 (Some 0);
  Weak.set arrays 0 (Some [||]);
  Weak.fill floats 0 2 (Some pi);
  Gc.compact ();
  Printf.printf "%b %b %b\n" (Weak.get numbers 0 = Some 0) (Weak.check arrays 0) (Weak.get floats 1 = Some pi)

(* A weak array in a weak array. *)
let () =
  let outer = Weak.create 1 and inner = Weak.create 1 in
  Weak.set inner 0 (Some kept.(3));
  Weak.set outer 0 (Some inner);
  let again = Option.get (Weak.get outer 0) in
  Gc.compact ();
  show again;
  show inner

let attempt f = try ignore (f ()); print_endline "ok" with Invalid_argument s -> print_endline s

let () =
  let w : int ref Weak.t = Weak.create 2 in
  attempt (fun () -> Weak.create 0);
  attempt (fun () -> Weak.create (-1));
  attempt (fun () -> Weak.create max_int);
  List.iter
    (fun i ->
      attempt (fun () -> Weak.set w i None);
      attempt (fun () -> Weak.get w i);
      attempt (fun () -> Weak.get_copy w i);
      attempt (fun () -> Weak.check w i);
      attempt (fun () -> Weak.fill w i 1 None);
      attempt (fun () -> Weak.blit w i w 0 1);
      attempt (fun () -> Weak.blit w 0 w i 1);
      attempt (fun () -> Weak.blit w 0 w 1 i))
    [ -1; 2; max_int ];
  attempt (fun () -> w = Weak.create 2);
  Printf.printf "%d %d\n" (Obj.tag (Obj.repr w)) (Hashtbl.hash w)
