(** The input of [Scanf], and the tokens that its conversions read. A function that takes a width
    reads no more characters than that. *)

exception Mismatch of string

type t

val of_string : string -> t

(** The function raises [End_of_file] at the end. *)
val of_function : (unit -> char) -> t

(** A channel that has ended is given to [at_end], and is not read again. *)
val of_channel : string -> in_channel -> at_end:(in_channel -> unit) -> t

val name : t -> string
val close : t -> unit
val at_end : t -> bool
val at_start : t -> bool

(** {1 What has been consumed} *)

val characters : t -> int
val lines : t -> int
val tokens : t -> int

(** {1 Tokens} *)

(** A set of characters. *)
type set

(** The set that a text between brackets in a format describes. *)
val set : string -> set

(** Consumes what a character of a format stands for. *)
val literal : t -> char -> unit

(** As [literal] of a space. *)
val blanks : t -> unit

val look : t -> char
val char : t -> char
val quoted_char : t -> char
val quoted_string : t -> int -> string
val bool : t -> bool

(** [word t width stopper] reads up to a blank or else up to the stopper, which it drops. *)
val word : t -> int -> char option -> string

(** [members t width set stopper] reads characters of a set, which any stopper must follow. *)
val members : t -> int -> set -> char option -> string

(** [decimal t width] reads a signed integer. *)
val decimal : t -> int -> int

(** [integer t width letter] returns a text for [int_of_string]. *)
val integer : t -> int -> char -> string

(** [float t width precision letter] *)
val float : t -> int -> int -> char -> float
