(*$ since 5.2 *)
(** Transfers between channels and bigarrays of bytes, for [In_channel] and [Out_channel]. *)

type 'a t = ('a, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t

val input : in_channel -> _ t -> int -> int -> int
val really_input : in_channel -> _ t -> int -> int -> unit option
val output : out_channel -> _ t -> int -> int -> unit
