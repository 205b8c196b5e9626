type any
type kind = Plain | Calls_with_value | Calls | Flushes | Substitutes

(* From the low end: eight bits of arity, three of kind, then the stop. *)
type span = int

external any : 'a -> any = "%identity"
external cast : any -> 'a = "%identity"
external text : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "%identity"
external first : any list -> 'a = "%field0"
external others : any list -> any list = "%field1"
external span : string -> int -> merge:bool -> span = "format_span"
external render_between : string -> int -> int -> any list -> string = "format_render"
external length : string -> int = "%string_length"
external slice : string -> int -> int -> string = "bytes_sub"
external kind_of_number : int -> kind = "%identity"

let stop span = span lsr 11
let kind span = kind_of_number ((span lsr 8) land 7)
let arity span = span land 255
let between s start stop = slice s start (stop - start)
let render format arguments = render_between format 0 (length format) arguments

(* The empty directive keeps the end of one format from joining the start of the other. *)
let substitute inner format stop = inner ^ "%," ^ between format stop (length format)
