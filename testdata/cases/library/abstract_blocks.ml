(* An abstract block has an identity and a size, and no contents that can be compared or hashed. *)
let a = Obj.new_block Obj.abstract_tag 3
let b = Obj.new_block Obj.abstract_tag 3
let attempt f = try string_of_bool (f ()) with Invalid_argument why -> why

let () =
  Gc.full_major ();
  Printf.printf "%d %d %d\n" (Obj.size a) (Obj.tag a) (Obj.tag (Obj.dup a));
  print_endline (attempt (fun () -> a = b));
  print_endline (attempt (fun () -> compare a b = 0));
  print_endline (attempt (fun () -> compare a a = 0));
  print_endline (attempt (fun () -> a = Obj.repr 0));
  Printf.printf "%d %d\n" (Hashtbl.hash a) (Hashtbl.hash (1, a, "x"))
