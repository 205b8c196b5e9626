(** Takes the arguments of a format that is printed. Nothing is printed until the last has come. A
    format is read once, into a plan that {!Omlvm_memo} keeps. *)

open Omlvm_format

(** The plans of formats whose steps have a certain type. *)
type 'steps plans

(** [plans read] applies [read] only to formats with no substitution, that can be printed. *)
val plans : (string -> 'steps) -> 'steps plans

(** [collect plans format finish sink] takes the format's arguments, and then is
    [finish sink steps arguments]. Only {!Omlvm_piece.print_value} can use the value of a [%a]. *)
val collect :
  'steps plans -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('sink -> 'steps -> any list -> 'result) ->
  'sink -> 'a

(** [discard k sink format] takes the format's arguments, and then is [k sink]. *)
val discard : ('sink -> 'result) -> 'sink -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'a

(** [gather n k] takes [n] arguments, and passes them to [k]. *)
val gather : int -> (any list -> any) -> any
