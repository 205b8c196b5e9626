(** Turning values into bytes and back, in OCaml's format. The bytes do not hold the value's type,
    so it must be read at the type that it was written at. *)

type extern_flags =
  | No_sharing  (** Write a block again each time that it is met. *)
  | Closures  (** Has no effect: functions and objects cannot be written. *)
  | Compat_32  (** Fail on what a machine of 32 bits could not read. *)

(** {1 Writing} *)

val to_channel : out_channel -> 'a -> extern_flags list -> unit
val to_bytes : 'a -> extern_flags list -> bytes [@@omlvm.external "caml_output_value_to_bytes"]
val to_string : 'a -> extern_flags list -> string [@@omlvm.external "caml_output_value_to_string"]

val to_buffer : bytes -> int -> int -> 'a -> extern_flags list -> int
(** Writes in the part that a position and a length delimit, and returns how much of it is used. *)

(** {1 Reading} *)

val from_channel : in_channel -> 'a
val from_bytes : bytes -> int -> 'a
val from_string : string -> int -> 'a

val header_size : int
(** How many bytes of a message tell its size. *)

val data_size : bytes -> int -> int
(** How many bytes follow the first [header_size] of the message at a position. *)

val total_size : bytes -> int -> int
