(** The parts of a format that is printed, and their texts. *)

open Omlvm_format

(** All but the first three take arguments. *)
type t =
  | Text of string
  | Letter of char * string  (** a text of one character, in both forms *)
  | Flush
  | String  (** [%s] *)
  | Char  (** [%c] *)
  | Decimal  (** [%d] and [%i] *)
  | Converted of int * (any list -> string)  (** of so many arguments *)
  | Printer_and_value  (** [%a] *)
  | Printer  (** [%t] *)

(** [directive format start] reads the directive whose [%] is at [start], and gives the position
    after it. The piece is [None] for the empty directive. *)
val directive : string -> int -> t option * int

(** The pieces of a format of [Printf]. *)
val pieces : string -> t list

(** {1 Using arguments} *)

(** The arguments that come after those of a piece. *)
val arguments_after : t -> any list -> any list

(** [drop n arguments] leaves out the first [n]. *)
val drop : int -> any list -> any list

(** Runs the printer of a [Printer_and_value], and returns what that does. *)
val print_value : 'sink -> any list -> 'result

(** The text of a piece, in a format whose printers return their texts. *)
val text_of_piece : t -> any list -> string
