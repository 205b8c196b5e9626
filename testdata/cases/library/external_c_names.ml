(* Primitives of OCaml's run time that no interface declares, but that libraries name. *)
external get : 'a array -> int -> 'a = "caml_array_get"
external set : 'a array -> int -> 'a -> unit = "caml_array_unsafe_set"
external blit : floatarray -> int -> floatarray -> int -> int -> unit = "caml_floatarray_blit"
external less : string -> string -> bool = "caml_string_lessthan"
external get16 : string -> int -> int = "caml_string_get16"
external swap : int32 -> int32 = "caml_int32_bswap"
external truncate : float -> int = "caml_int_of_float"
external flush : out_channel -> unit = "caml_ml_flush"
external isatty : in_channel -> bool = "caml_sys_isatty"
external seed : unit -> int array = "caml_sys_random_seed"
external fresh_id : unit -> int = "caml_fresh_oo_id"
external weak : int -> 'a Weak.t = "caml_weak_create"

let () =
  let a = [| 1.5; 2.5 |] in
  set a 0 (get a 1);
  let from = Float.Array.of_list [ 1.; 2. ] and into = Float.Array.make 2 0. in
  blit from 1 into 0 1;
  Printf.printf "%g %g %b %b %x %lx %d\n" a.(0) (Float.Array.get into 0) (less "a" "b") (less "b" "ab")
    (get16 "aa" 0) (swap 0x01020304l) (truncate 2.9);
  flush stdout;
  (try ignore (get a 2) with Invalid_argument why -> print_endline why);
  Printf.printf "%b %b %d\n" (Array.length (seed ()) > 0) (fresh_id () <> fresh_id ()) (Weak.length (weak 3));
  let value, next = Obj.unmarshal (Obj.marshal (Obj.repr [ 7 ])) 0 in
  Printf.printf "%b %d %d\n" (isatty stdin) (List.hd (Obj.obj value)) next
