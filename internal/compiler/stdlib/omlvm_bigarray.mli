(* Bigarrays, with their types forgotten. A value whose name starts with caml_ba_ is what a program
   gets when it declares OCaml's primitive of that name, as the module Bigarray does. *)

type t
type kind

val max_dims : int

(* Read and write the element that has an ordinal, its number in the order of memory, with no
   check. The compiler calls these where the type does not tell the kind. *)
val load : t -> int -> Obj.t
val store : t -> int -> Obj.t -> unit

(* The number of bytes of an element. *)
val element_size : kind -> int

(* The number of bytes of a bigarray with these dimensions. It raises [Out_of_memory] if no byte
   sequence is so long. *)
val size_of : kind -> int array -> int

(* [view data start kind layout dims] is a bigarray whose elements are in [data] from [start]. *)
val view : bytes -> int -> kind -> int -> int array -> t

(* A layout is given by its first index: 0 for C's, and 1 for Fortran's. *)
val caml_ba_create : kind -> int -> int array -> t
val caml_ba_kind : t -> kind
val caml_ba_layout : t -> int
val caml_ba_num_dims : t -> int
val caml_ba_dim : t -> int -> int
val caml_ba_dim_1 : t -> int
val caml_ba_dim_2 : t -> int
val caml_ba_dim_3 : t -> int

(* Elements. *)
val caml_ba_get_generic : t -> int array -> Obj.t
val caml_ba_get_1 : t -> int -> Obj.t
val caml_ba_get_2 : t -> int -> int -> Obj.t
val caml_ba_get_3 : t -> int -> int -> int -> Obj.t
val caml_ba_set_generic : t -> int array -> Obj.t -> unit
val caml_ba_set_1 : t -> int -> Obj.t -> unit
val caml_ba_set_2 : t -> int -> int -> Obj.t -> unit
val caml_ba_set_3 : t -> int -> int -> int -> Obj.t -> unit
val caml_ba_blit : t -> t -> unit
val caml_ba_fill : t -> Obj.t -> unit

(* Wider integers in a bigarray of bytes. *)
val caml_ba_uint8_get16 : t -> int -> int
val caml_ba_uint8_get32 : t -> int -> int32
val caml_ba_uint8_get64 : t -> int -> int64
val caml_ba_uint8_set16 : t -> int -> int -> unit
val caml_ba_uint8_set32 : t -> int -> int32 -> unit
val caml_ba_uint8_set64 : t -> int -> int64 -> unit

(* Views, which share their data. *)
val caml_ba_sub : t -> int -> int -> t
val caml_ba_slice : t -> int array -> t
val caml_ba_change_layout : t -> int -> t
val caml_ba_reshape : t -> int array -> t
