(* A program may declare OCaml's own primitives. *)
external root : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
external order : int -> int -> int = "caml_int_compare"
external make : int -> 'a -> 'a array = "caml_make_vect"
external format_int : string -> int -> string = "caml_format_int"
external format_float : string -> float -> string = "caml_format_float"
external create : int -> bytes = "caml_create_bytes"
external set32 : bytes -> int -> int32 -> unit = "%caml_bytes_set32"
external get16 : string -> int -> int = "%caml_string_get16"
external swap16 : int -> int = "%bswap16"
external swap32 : int32 -> int32 = "%bswap_int32"
external swap64 : int64 -> int64 = "%bswap_int64"
external word_size : unit -> int = "%word_size"

let () =
  Printf.printf "%g %d %d\n" (root 2.25) (Array.length (make 3 "")) (word_size ());
  List.iter (Printf.printf "%d ") (List.sort order [ 3; 1; 2 ]);
  print_endline (format_int "%04x" 255 ^ format_float " %.2e" 1234.5);
  let b = create 4 in
  set32 b 0 0x01020304l;
  Printf.printf "%x\n" (get16 (Bytes.to_string b) 1);
  (try ignore (get16 "a" 0) with Invalid_argument message -> print_endline message);
  Printf.printf "%x %lx %Lx\n" (swap16 0x11f233) (swap32 0x8122_33f4l) (swap64 0x0102030405060780L)

let () = List.iter (fun s -> Printf.printf "%d\n" (Obj.size (Obj.repr s))) [ ""; "7 bytes"; "8 bytes!" ]
