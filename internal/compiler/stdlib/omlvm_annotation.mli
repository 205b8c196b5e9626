(** Reads the formats of [Format], where [@] starts an annotation, into steps. *)

type step =
  | Piece of Omlvm_piece.t
  | Print of string
  | Width of int  (** of the text that comes next *)
  | Break of Omlvm_layout.gap * Omlvm_layout.gap  (** if it fits, and if it does not *)
  | Open_box of Omlvm_layout.style * int
  | Open_described_box of step list  (** these steps print the description, in its angle brackets *)
  | Open_tag of step list
  | Close_box
  | Close_tag
  | Newline
  | Flush
  | Newline_and_flush

(** The steps of a format, in order. *)
val steps : string -> step list

(** A description without its angle brackets. *)
val inside : string -> string

(** The style and the indentation that a text such as ["hov 2"] describes. *)
val box : string -> Omlvm_layout.style * int
