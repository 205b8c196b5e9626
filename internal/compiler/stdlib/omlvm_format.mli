(** What [Printf], [Format] and [Scanf] share. A format is a string that the type checker has
    matched with its arguments, so these are taken without their types. {!Omlvm_piece} reads a
    format, and {!Omlvm_plan} keeps the result and takes the arguments. *)

(** An argument, a result, or a function that awaits more arguments. *)
type any

external any : 'a -> any = "%identity"
external cast : any -> 'a = "%identity"
external text : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "%identity"

(** The types have shown that there are enough arguments, so these two check nothing. *)

external first : any list -> 'a = "%field0"
external others : any list -> any list = "%field1"

(** What a stretch of a format does. [Plain] is text and conversions that {!render} handles. *)
type kind = Plain | Calls_with_value | Calls | Flushes | Substitutes

(** The end, kind and number of arguments of a stretch. *)
type span

(** [span format start ~merge] describes the text or the directive at [start]. With [merge], a plain
    stretch runs on over the text and the plain conversions that follow. It raises
    [Invalid_argument] at a conversion that only [Scanf] has. *)
external span : string -> int -> merge:bool -> span = "format_span"

val stop : span -> int
val kind : span -> kind
val arity : span -> int

(** [between s start stop] is a part of [s]. The positions must be valid. *)
val between : string -> int -> int -> string

(** [render format arguments] is the text of a plain format, which the machine reads. *)
val render : string -> any list -> string

(** [substitute inner format stop] is what remains of a format when a substitution that ends at
    [stop] has received [inner]. *)
val substitute : string -> string -> int -> string
