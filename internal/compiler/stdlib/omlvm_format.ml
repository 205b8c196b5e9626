type any
type kind = Plain | Printer_and_value | Printer | Flush | Substitution

(* From the low end: eight bits of arity, three of kind, then the stop. *)
type span = int

external any : 'a -> any = "%identity"
external cast : any -> 'a = "%identity"
external text : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "%identity"
external span : string -> int -> bool -> span = "format_span"
external render : string -> int -> int -> any list -> string = "format_render"
external length : string -> int = "%string_length"
external slice : string -> int -> int -> string = "bytes_sub"
external kind_of_number : int -> kind = "%identity"

let stop span = span lsr 11
let kind span = kind_of_number ((span lsr 8) land 7)
let arity span = span land 255

let rec gather n (k : any list -> any) =
  match n with
  | 0 -> k []
  | 1 -> any (fun a -> k [ a ])
  | 2 -> any (fun a b -> k [ a; b ])
  | 3 -> any (fun a b c -> k [ a; b; c ])
  | 4 -> any (fun a b c d -> k [ a; b; c; d ])
  | _ -> any (fun a b c d -> gather (n - 4) (fun rest -> k (a :: b :: c :: d :: rest)))

let substitute inner format stop = inner ^ "%," ^ slice format stop (length format - stop)

type output =
  | Nothing
  | Text of output * string
  | Call of output * (any -> any)
  | Flushed of output

let rec walk format start output (k : output -> any) =
  if start >= length format then k output
  else
    let here = span format start true in
    let next = stop here in
    match kind here with
    | Plain ->
      gather (arity here) (fun arguments ->
          walk format next (Text (output, render format start next arguments)) k)
    | Printer_and_value ->
      any (fun print (v : any) -> walk format next (Call (output, fun sink -> print sink v)) k)
    | Printer -> any (fun print -> walk format next (Call (output, print)) k)
    | Flush -> walk format next (Flushed output) k
    | Substitution -> any (fun inner -> walk (substitute inner format next) 0 output k)

let collect format k = walk format 0 Nothing k

let rec skip format start k =
  if start >= length format then k ()
  else
    let here = span format start true in
    match kind here with
    | Substitution -> any (fun inner -> skip (substitute inner format (stop here)) 0 k)
    | _ -> gather (arity here) (fun _ -> skip format (stop here) k)

let discard format k = skip format 0 k
