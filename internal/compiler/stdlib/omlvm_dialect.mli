(** What the programs of the languages other than ML call at run time. *)

val negate : bool -> bool

(** Each of these writes its argument and returns it. *)

val echo_int : int -> int
val echo_byte : int -> int

val read_byte : unit -> int
(** The next byte of the input, or -1 at its end. *)

val read_number : unit -> int
(** Skips white space, then reads an optional minus sign and digits. Without digits it is 0. *)
