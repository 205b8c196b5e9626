open Ephemeron

(* Data that refers to its own key does not keep it alive. *)
let key = ref (Some (ref 1))
let e : (int ref, int ref list) K1.t = K1.create ()
let report () = Gc.full_major (); Printf.printf "%b %b\n" (K1.check_key e) (K1.check_data e)
let set () = let k = Option.get !key in K1.set_key e k; K1.set_data e [ k ]
let () = set (); report (); key := None; report ()

(* With no key, the data lives as long as the ephemeron. *)
let () = K1.set_data e [ ref 2 ]; report (); K1.unset_data e; report ()

(* A chain, made in the order that is worst for a collector that only repeats its passes. *)
let head = ref (ref 0)

let chain n =
  let keys = Array.init (n + 1) (fun i -> if i = 0 then !head else ref i) in
  Array.init n (fun i ->
      let link = K1.create () in
      K1.set_key link keys.(n - 1 - i);
      K1.set_data link keys.(n - i);
      link)

let links = chain 2000
let count () = Gc.full_major (); Array.fold_left (fun n link -> n + Bool.to_int (K1.check_data link)) 0 links
let () = Printf.printf "%d\n" (count ()); head := ref 0; Printf.printf "%d\n" (count ())

(* Data needs all its keys. *)
let left = ref 1
let right = ref 2

let () =
  let both = K2.create () and one = K2.create () and many = Kn.create 3 in
  K2.set_key1 both left; K2.set_key2 both right; K2.set_data both (ref 3);
  K2.blit_key12 both one; K2.set_key2 one (ref 4); K2.blit_data both one;
  Kn.set_key many 0 left; Kn.set_key many 2 right; Kn.set_data many (ref 5);
  Gc.full_major ();
  Printf.printf "%b %b %b %b\n" (K2.get_data both = Some (ref 3)) (K2.check_key1 one) (K2.check_key2 one) (K2.check_data one);
  Printf.printf "%b %b %b\n" (Kn.get_key_copy many 2 = Some right) (Kn.check_key many 1) (Kn.get_data_copy many = Some (ref 5));
  try Kn.unset_key many 3 with Invalid_argument text -> print_endline text

let () =
  let open Obj.Ephemeron in
  let e = create 2 in
  set_key e 1 (Obj.repr left);
  blit_key e 1 e 0 1;
  set_data e (Obj.repr "data");
  Printf.printf "%d %b %s %x\n" (length e) (check_key e 0) (Obj.obj (Option.get (get_data e))) max_ephe_length

let () =
  let pair = Obj.repr (Sys.opaque_identity 1, 2) in
  Obj.set_raw_field pair 0 15n;
  Printf.printf "%nd %d\n" (Obj.raw_field pair 1) (Obj.obj (Obj.field pair 0))

let () =
  let message = Bytes.cat (Bytes.make 3 ' ') (Obj.marshal (Obj.repr [ "a"; "b" ])) in
  let v, next = Obj.unmarshal message 3 in
  Printf.printf "%s %b\n" (String.concat "" (Obj.obj v)) (next = Bytes.length message)
