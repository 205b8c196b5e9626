(* OCaml's names for the operations on bigarrays and on packed integers, and the indexing syntax. *)
open Bigarray

let attempt f = print_string (try f () with Invalid_argument text -> text); print_string "; "

type bigstring = (char, int8_unsigned_elt, c_layout) Array1.t

external get16 : bigstring -> int -> int = "%caml_bigstring_get16"
external get32 : bigstring -> int -> int32 = "%caml_bigstring_get32"
external get64 : bigstring -> int -> int64 = "%caml_bigstring_get64"
external get64u : bigstring -> int -> int64 = "%caml_bigstring_get64u"
external set16 : bigstring -> int -> int -> unit = "%caml_bigstring_set16"
external set32u : bigstring -> int -> int32 -> unit = "%caml_bigstring_set32u"
external set64 : bigstring -> int -> int64 -> unit = "%caml_bigstring_set64"
external get32_by_call : bigstring -> int -> int32 = "caml_ba_uint8_get32"

(* The bounds are those of the view, not of the bytes behind it. *)
let () =
  let whole = Array1.init char c_layout 16 (fun i -> Char.chr (17 * i)) in
  let part = Array1.sub whole 3 9 in
  [ min_int; -8; -1; 0; 1; 2; 5; 6; 7; 8; 9; max_int ] |> List.iter (fun i ->
    attempt (fun () -> Printf.sprintf "%x" (get16 part i));
    attempt (fun () -> Printf.sprintf "%ld" (get32 part i));
    attempt (fun () -> Printf.sprintf "%lx" (get32_by_call part i));
    attempt (fun () -> Printf.sprintf "%Lx" (get64 part i));
    print_newline ());
  attempt (fun () -> set64 part 2 0L; "written");
  set64 part 1 (-2L); set32u part 2 0x01020304l; set16 part 0 0x5a6b7c;
  Printf.printf "%Lx %Lx\n" (get64u whole 0) (get64u whole 8)

external create : ('a, 'b) kind -> 'c layout -> int array -> ('a, 'b, 'c) Array2.t = "caml_ba_create"
external height : ('a, 'b, 'c) Array2.t -> int = "%caml_ba_dim_1"
external width : ('a, 'b, 'c) Array2.t -> int = "caml_ba_dim_2"
external poke : ('a, 'b, 'c) Array2.t -> int -> int -> 'a -> unit = "%caml_ba_unsafe_set_2"
external peek : ('a, 'b, 'c) Array2.t -> int -> int -> 'a = "caml_ba_get_2"

let () =
  let a = create int16_signed fortran_layout [| 2; 3 |] in
  List.iter (poke a 2 3) [ 1; 40000 ];
  Printf.printf "%d %d %d\n" (height a) (width a) (peek a 2 3)

(* Types that only have the names of Bigarray's say nothing about the elements. *)
module Lookalike = struct
  module Stdlib__Bigarray = struct type float64_elt type c_layout end
  type ('a, 'b, 'c) t

  external get : (float, Stdlib__Bigarray.float64_elt, Stdlib__Bigarray.c_layout) t -> int -> float = "%caml_ba_ref_1"

  let () = Printf.printf "%g\n" (get (Obj.magic (Array1.of_array float32 fortran_layout [| 1.5; 2.5 |])) 1)
end

module Same : sig
  external dim : ('a, 'b, 'c) Array1.t -> int = "%caml_ba_dim_1"
  external fill : ('a, 'b, 'c) Array1.t -> 'a -> unit = "caml_ba_fill"
end = Array1

(* Each operand is evaluated once, the last first, and all before the bounds are checked. *)
let () =
  let noting text v = print_string text; v in
  let a = Array2.create complex64 c_layout 1 1 in
  attempt (fun () -> (noting "a" a).{noting "i" 0, noting "j" 1} <- noting "v" Complex.one; "written");
  let i = ref 0 in
  let v = Array1.of_array int c_layout [| 10; 11; 12 |] in
  (incr i; v).{!i} <- !i + 5;
  Printf.printf "%d %d\n" v.{0} v.{1}

(* The syntax names whatever Bigarray is in scope. *)
module Bigarray = struct
  module Array1 = struct let get s i = s.[i] let set r i v = r := i + v end
  module Array3 = struct let get a i j k = a + i + j + k end
  module Genarray = struct let get () indices = Array.length indices end
end

let () =
  let r = ref 0 in
  r.{1} <- 2;
  Printf.printf "%c %d %d %d\n" "abc".{1} !r (1).{2, 3, 4} ().{0, 0, 0, 0, 0}
