(** The engine of [Printf] and [Format]. A format is a string that the type checker has matched
    with its arguments, so these are taken without their types, and no output happens until the
    last has come. The machine parses and renders the conversions that need no callback. *)

(** An argument, a result, or a function that awaits more arguments. *)
type any

external any : 'a -> any = "%identity"
external cast : any -> 'a = "%identity"
external text : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "%identity"

(** What a stretch of a format does. [Plain] is text and conversions that {!render} handles. *)
type kind = Plain | Printer_and_value | Printer | Flush | Substitution

(** The end, kind and number of arguments of a stretch. *)
type span

(** [span format start merge] describes the directive at [start]. With [merge], a plain stretch
    runs on over the text and the plain conversions that follow. *)
external span : string -> int -> bool -> span = "format_span"

val stop : span -> int
val kind : span -> kind
val arity : span -> int

(** [render format start stop arguments] is the text of a plain stretch. *)
external render : string -> int -> int -> any list -> string = "format_render"

(** [gather n k] takes [n] arguments and passes them to [k]. *)
val gather : int -> (any list -> any) -> any

(** [substitute inner format stop] is what remains to print when a substitution that ends at
    [stop] has received [inner]. *)
val substitute : string -> string -> int -> string

(** What a format and its arguments ask for, latest first. *)
type output =
  | Nothing
  | Text of output * string
  | Call of output * (any -> any)
  | Flushed of output

(** [collect format k] takes the format's arguments and passes what they ask for to [k]. *)
val collect : string -> (output -> any) -> any

(** [discard format k] takes the format's arguments, renders none, and calls [k]. *)
val discard : string -> (unit -> any) -> any
