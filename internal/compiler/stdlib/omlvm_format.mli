(** The engine of [Printf] and [Format]. A format is a string that the type checker has matched
    with its arguments, so these are taken without their types, and no output happens until the
    last has come. A format is read once, into a plan that {!Omlvm_memo} keeps. *)

(** An argument, a result, or a function that awaits more arguments. *)
type any

external any : 'a -> any = "%identity"
external cast : any -> 'a = "%identity"
external text : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "%identity"

(** {1 Reading} *)

(** A part of a format. All but the first three take arguments. *)
type piece =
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
val directive : string -> int -> piece option * int

(** The pieces of a format of [Printf]. *)
val pieces : string -> piece list

(** [substitute inner format stop] is what remains of a format when a substitution that ends at
    [stop] has received [inner]. *)
val substitute : string -> string -> int -> string

(** {1 Taking arguments} *)

(** The plans of formats whose steps have a certain type. *)
type 'steps plans

(** [plans read] applies [read] only to formats with no substitution, that can be printed. *)
val plans : (string -> 'steps) -> 'steps plans

(** [collect plans format finish sink] takes the format's arguments, and then is
    [finish sink steps arguments]. *)
val collect :
  'steps plans -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('sink -> 'steps -> any list -> 'result) ->
  'sink -> 'a

(** [discard k sink format] takes the format's arguments, and then is [k sink]. *)
val discard : ('sink -> 'result) -> 'sink -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'a

(** [gather n k] takes [n] arguments, and passes them to [k]. *)
val gather : int -> (any list -> any) -> any

(** {1 Using arguments} The types have shown that there are enough, so nothing is checked. *)

external first : any list -> 'a = "%field0"
external others : any list -> any list = "%field1"

(** The arguments that come after those of a piece. *)
val arguments_after : piece -> any list -> any list

val drop : int -> any list -> any list

(** Runs the printer of a [Printer_and_value], and returns what that does. *)
val print_value : 'sink -> any list -> 'result

(** The text of a piece, in a format whose printers return their texts. *)
val text_of_piece : piece -> any list -> string

(** [render format arguments] is the text of a format without printers, read by the machine. *)
val render : string -> any list -> string
