(** Reads the formats of [Format], where [@] starts an annotation, into steps. *)

open Omlvm_format

type step =
  | Print of string
  | Printer of (any -> any)
  | Width of int  (** of the text that comes next *)
  | Break of int * int
  | Open_box of step list  (** these steps print the description, in its angle brackets *)
  | Open_tag of step list
  | Close_box
  | Close_tag
  | Newline
  | Flush
  | Newline_and_flush

(** [collect format k] takes the format's arguments and passes its steps, in order, to [k]. *)
val collect : string -> (step list -> any) -> any

(** The style and the indentation that a text such as ["hov 2"] describes. *)
val box : string -> Omlvm_layout.style * int
