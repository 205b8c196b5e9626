(* Signatures repeat the library's externals as OCaml's interfaces declare them. *)
module F : sig
  external sqrt : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
  external ldexp : (float[@unboxed]) -> (int[@untagged]) -> (float[@unboxed])
    = "caml_ldexp_float" "caml_ldexp_float_unboxed" [@@noalloc]
end = Float

module S : sig
  external argv : string array = "%sys_argv"
  external file_exists : string -> bool = "caml_sys_file_exists"
  external signal : int -> Sys.signal_behavior -> Sys.signal_behavior = "caml_install_signal_handler"
end = Sys

module G : sig
  external quick_stat : unit -> Gc.stat = "caml_gc_quick_stat"
  external compact : unit -> unit = "caml_gc_compaction"
end = Gc

external sub : 'a array -> int -> int -> 'a array = "caml_array_sub"
external append : 'a array -> 'a array -> 'a array = "caml_array_append"
external md5 : string -> int -> int -> Digest.t = "caml_md5_string"
external format64 : string -> int64 -> string = "caml_int64_format"
external set16 : bytes -> int -> int -> unit = "%caml_string_set16"

let () =
  Printf.printf "%g %g\n" (F.sqrt 16.) (F.ldexp 3. 4);
  Printf.printf "%b %b\n" (S.argv == Sys.argv) (S.file_exists "no such file");
  ignore (S.signal Sys.sigusr1 Signal_ignore);
  Printf.printf "%b\n" (Sys.signal Sys.sigusr1 Signal_default = Signal_ignore);
  G.compact ();
  Printf.printf "%b\n" ((G.quick_stat ()).compactions > 0);
  Array.iter (Printf.printf "%g ") (append (sub [| 1.; 2.; 3. |] 1 2) [| 4. |]);
  print_endline (Digest.to_hex (md5 "xabcx" 1 3));
  let bytes = Bytes.make 2 '.' in
  set16 bytes 0 0x6161;
  print_endline (format64 "%x" 255L ^ Bytes.to_string bytes)
