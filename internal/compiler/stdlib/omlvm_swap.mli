(* Reverse the bytes of an integer. [swap16] looks only at the low 16 bits. *)

val swap16 : int -> int
val swap32 : int32 -> int32
val swap64 : int64 -> int64
