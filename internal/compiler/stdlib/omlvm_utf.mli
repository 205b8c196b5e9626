(*$ since 4.14 *)
(** UTF-8 and UTF-16, for [String] and [Bytes]. An index outside the text raises
    [Invalid_argument]. *)

type byte_order = Big_endian | Little_endian

(** Each decodes the character at an index. A malformed sequence ends before the first byte that
    cannot continue it. *)

val get_8 : string -> int -> Uchar.utf_decode
val get_16 : byte_order -> string -> int -> Uchar.utf_decode

(** Whether a decoder accepts the whole text. *)
val is_valid : (string -> int -> Uchar.utf_decode) -> string -> bool

(** Each returns the number of bytes written. If they do not all fit, it writes none. *)

val set_8 : bytes -> int -> Uchar.t -> int
val set_16 : byte_order -> bytes -> int -> Uchar.t -> int
