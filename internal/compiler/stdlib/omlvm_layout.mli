(** The line breaker under [Format], after Oppen, "Prettyprinting". Items wait in a queue until the
    width of what must follow them on the line is known, or is known to be too great. *)

(** How a box treats its breaks. *)
type style =
  | Horizontal  (** none is taken *)
  | Vertical  (** all are taken *)
  | Consistent  (** all are taken, unless the box fits on the line *)
  | Packed  (** one is taken when what follows does not fit *)
  | Structural  (** as [Packed], and also when that lessens the indentation *)

(** Text, a number of blanks, and text. *)
type gap = string * int * string

type sink = {
  write : string -> int -> int -> unit;
  flush : unit -> unit;
  newline : unit -> unit;
  spaces : int -> unit;
  indent : int -> unit;
}

type t

val create : sink -> t
val sink : t -> sink
val set_sink : t -> sink -> unit

(** {1 Limits} *)

val margin : t -> int
val max_indent : t -> int
val max_depth : t -> int
val ellipsis : t -> string
val too_deep : t -> bool

(** These two ignore a value that makes no sense, and otherwise drop the waiting items. *)

val set_margin : t -> int -> unit
val set_max_indent : t -> int -> unit

val set_max_depth : t -> int -> unit
val set_ellipsis : t -> string -> unit

(** {1 Items} *)

(** [text t width s] adds [s], which counts as [width] columns. *)
val text : t -> int -> string -> unit
val substring : t -> int -> string -> int -> int -> unit

(** Adds any text of no width, which is computed when its turn comes. *)
val mark : t -> (unit -> string option) -> unit

val open_box : t -> style -> int -> unit
val close_box : t -> unit
val break : t -> fits:gap -> breaks:gap -> unit
val newline : t -> unit

(** Drops the next item unless the line has just been broken. *)
val if_newline : t -> unit

val open_tabs : t -> unit
val close_tabs : t -> unit
val set_tab : t -> unit
val tab : t -> int -> int -> unit

(** Closes every box, writes the waiting items and perhaps a newline, and starts afresh. *)
val finish : t -> newline:bool -> unit

(** Whether nothing has entered since the layout was made or finished. *)
val is_fresh : t -> bool

(** A width that no margin reaches. *)
val unbounded : int
