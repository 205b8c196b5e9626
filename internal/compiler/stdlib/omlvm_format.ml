type any

external any : 'a -> any = "%identity"
external cast : any -> 'a = "%identity"
external text : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "%identity"
external first : any list -> 'a = "%field0"
external others : any list -> any list = "%field1"
external length : string -> int = "%string_length"
external char_at : string -> int -> char = "%string_unsafe_get"
external slice : string -> int -> int -> string = "bytes_sub"
external escape : string -> char -> string = "bytes_escape"
external create : int -> bytes = "bytes_create"
external fill : bytes -> int -> int -> char -> unit = "bytes_fill"
external freeze : bytes -> string = "%identity"
external join : string -> string list -> string = "bytes_join"
external render_between : string -> int -> int -> any list -> string = "format_render"

let between s start stop = slice s start (stop - start)
let render format arguments = render_between format 0 (length format) arguments

let repeat c n =
  let text = create n in
  fill text 0 n c;
  freeze text

(* Spans. The machine finds where a stretch of a format ends, and what it does. *)

(* [Plain] is text and conversions that the machine can render. *)
type kind = Plain | Calls_with_value | Calls | Flushes | Substitutes

(* From the low end: eight bits of arity, three of kind, then the stop. *)
type span = int

(* With [merge], a plain stretch runs on over the text and the plain conversions that follow.
   It raises [Invalid_argument] at a conversion that only [Scanf] has. *)
external span : string -> int -> merge:bool -> span = "format_span"
external kind_of_number : int -> kind = "%identity"

let stop span = span lsr 11
let kind span = kind_of_number ((span lsr 8) land 7)
let arity span = span land 255

(* Pieces *)

type piece =
  | Text of string
  | Letter of char * string
  | Flush
  | String
  | Char
  | Decimal
  | Converted of int * (any list -> string)
  | Printer_and_value
  | Printer

let literal s = if length s = 1 then Letter (char_at s 0, s) else Text s
let rendered format span = Converted (arity span, fun arguments -> render format arguments)

(* Beyond this, padding is left to the machine, which knows the limits on a text's length. *)
let widest_pad = 1000

(* A negative width puts the blanks on the right. *)
let pad width s =
  if abs width <= length s then s
  else if width > 0 then repeat ' ' (width - length s) ^ s
  else s ^ repeat ' ' (-width - length s)

let pad_by_argument arguments =
  let width = first arguments in
  if width < -widest_pad || width > widest_pad then render "%*s" arguments
  else pad width (first (others arguments))

(* The number that the digits of [s] make, from [i] to its last character. *)
let rec digits_before_letter s i number =
  match char_at s i with
  | '0' .. '9' as c when number <= widest_pad && i < length s - 1 ->
    digits_before_letter s (i + 1) ((10 * number) + int_of_char c - int_of_char '0')
  | 's' when number <= widest_pad && i = length s - 1 -> Some number
  | _ -> None

(* The conversions that are quicker here than by a call of the machine. *)
let quick_conversion = function
  | "%s" -> Some String
  | "%c" -> Some Char
  | "%d" | "%i" -> Some Decimal
  | "%%" -> Some (literal "%")
  | "%b" | "%B" -> Some (Converted (1, fun arguments -> string_of_bool (first arguments)))
  | "%S" -> Some (Converted (1, fun arguments -> join "" [ "\""; escape (first arguments) '"'; "\"" ]))
  | "%*s" -> Some (Converted (2, pad_by_argument))
  | written -> (
    let is_left = char_at written 1 = '-' in
    match digits_before_letter written (if is_left then 2 else 1) 0 with
    | None -> None
    | Some size ->
      let width = if is_left then -size else size in
      Some (Converted (1, fun arguments -> pad width (first arguments))))

(* What a directive is read as. [Slow] has its text. *)
type reading = Piece of piece | Nothing | Slow of string

let read_directive format start here =
  match kind here with
  | Plain when char_at format (stop here - 1) = ',' -> Nothing
  | Plain -> (
    let written = between format start (stop here) in
    match quick_conversion written with Some piece -> Piece piece | None -> Slow written)
  | Calls_with_value -> Piece Printer_and_value
  | Calls -> Piece Printer
  | Flushes -> Piece Flush
  | Substitutes -> Nothing (* [collect] has replaced them all *)

let directive format start =
  let here = span format start ~merge:false in
  match read_directive format start here with
  | Piece piece -> (Some piece, stop here)
  | Nothing -> (None, stop here)
  | Slow written -> (Some (rendered written here), stop here)

let rec reverse_onto later = function
  | [] -> later
  | piece :: earlier -> reverse_onto (piece :: later) earlier

(* Adds the pieces between [i] and [limit] to [earlier], unless one of them is slow. *)
let rec add_quick_pieces format i limit earlier =
  if i = limit then Some earlier
  else
    let here = span format i ~merge:false in
    let reading =
      if char_at format i = '%' then read_directive format i here
      else Piece (literal (between format i (stop here)))
    in
    match reading with
    | Piece piece -> add_quick_pieces format (stop here) limit (piece :: earlier)
    | Nothing -> add_quick_pieces format (stop here) limit earlier
    | Slow _ -> None

(* If a stretch needs the machine at all, that renders the whole of it, for the price of one call. *)
let rec pieces_from format start earlier =
  if start = length format then reverse_onto [] earlier
  else
    let stretch = span format start ~merge:true in
    let next = stop stretch in
    match add_quick_pieces format start next earlier with
    | Some so_far -> pieces_from format next so_far
    | None -> pieces_from format next (rendered (between format start next) stretch :: earlier)

let pieces format = pieces_from format 0 []

(* The empty directive keeps the end of one format from joining the start of the other. *)
let substitute inner format stop = inner ^ "%," ^ between format stop (length format)

(* Arguments *)

(* In a list of arguments, the value of a [%a] is a closure that gives it to its printer. The
   debugger follows both through variables, and not through a list, to find the value's type. *)
let hold print (value : any) = any (fun (sink : any) : any -> cast print sink value)

let print_value sink arguments = first (others arguments) sink
let rec drop n arguments = if n = 0 then arguments else drop (n - 1) (others arguments)

let arguments_after piece arguments =
  match piece with
  | Text _ | Letter _ | Flush -> arguments
  | String | Char | Decimal | Printer -> others arguments
  | Printer_and_value -> others (others arguments)
  | Converted (taken, _) -> drop taken arguments

let text_of_piece piece arguments =
  match piece with
  | Text s | Letter (_, s) -> s
  | Flush -> ""
  | String -> first arguments
  | Char -> repeat (first arguments) 1
  | Decimal -> string_of_int (first arguments)
  | Converted (_, convert) -> convert arguments
  | Printer_and_value -> print_value () arguments
  | Printer -> first arguments ()

(* The roles of a format's arguments are a character for each: 'v' for the value of a [%a]. *)
let keep roles i ~after argument = if char_at roles i = 'v' then hold after argument else argument

(* Takes the arguments from number [i] on. [last] is the one before. *)
let rec gather_from i ~last roles (finish : any -> any -> any list -> any) sink steps =
  match length roles - i with
  | 0 -> finish sink steps []
  | 1 -> any (fun a -> finish sink steps [ keep roles i ~after:last a ])
  | 2 -> any (fun a b -> finish sink steps [ keep roles i ~after:last a; keep roles (i + 1) ~after:a b ])
  | 3 ->
    any (fun a b c ->
        finish sink steps
          [ keep roles i ~after:last a; keep roles (i + 1) ~after:a b; keep roles (i + 2) ~after:b c ])
  | _ ->
    any (fun a b c d ->
        let after_four sink steps later =
          finish sink steps
            (keep roles i ~after:last a :: keep roles (i + 1) ~after:a b
             :: keep roles (i + 2) ~after:b c :: keep roles (i + 3) ~after:c d :: later)
        in
        gather_from (i + 4) ~last:d roles after_four sink steps)

let nothing = any ()

let gather n k =
  gather_from 0 ~last:nothing (repeat '-' n) (fun _ _ arguments -> k arguments) nothing nothing

(* Plans *)

type plan =
  | Without_values of int * any (* with its number of arguments, which is at most 4 *)
  | With_roles of string * any
  | Substitution of int * string * int (* the arguments and text before it, and where it ends *)
  | Refusal of int * exn (* the arguments before it *)

type 'steps plans = plan Omlvm_memo.t

(* The arguments before [start] are so many, and [values] has the numbers of some. *)
let rec plan_from read format start taken values =
  if start < length format then
    match span format start ~merge:true with
    | exception (Invalid_argument _ as e) -> Refusal (taken, e)
    | here when kind here = Substitutes -> Substitution (taken, slice format 0 start, stop here)
    | here ->
      let values = if kind here = Calls_with_value then (taken + 1) :: values else values in
      plan_from read format (stop here) (taken + arity here) values
  else if values == [] && taken <= 4 then Without_values (taken, any (read format))
  else begin
    let roles = create taken in
    let rec mark = function [] -> () | i :: rest -> fill roles i 1 'v'; mark rest in
    mark values;
    With_roles (freeze roles, any (read format))
  end

let plans read = Omlvm_memo.create (fun format -> plan_from read format 0 0 [])
let rec apply_all f = function [] -> f | argument :: rest -> apply_all (cast f argument) rest

let rec take plans format finish sink =
  match Omlvm_memo.find plans format with
  | Without_values (0, steps) -> finish sink steps []
  | Without_values (1, steps) -> any (fun a -> finish sink steps [ a ])
  | Without_values (2, steps) -> any (fun a b -> finish sink steps [ a; b ])
  | Without_values (3, steps) -> any (fun a b c -> finish sink steps [ a; b; c ])
  | Without_values (_, steps) -> any (fun a b c d -> finish sink steps [ a; b; c; d ])
  | With_roles (roles, steps) -> gather_from 0 ~last:nothing roles finish sink steps
  | Refusal (taken, e) -> gather taken (fun _ -> raise e)
  | Substitution (taken, before, stop) ->
    (* The arguments so far go to the format in which the substitution is made. *)
    let continue arguments inner =
      apply_all (take plans (before ^ "%," ^ substitute inner format stop) finish sink) arguments
    in
    gather taken (fun arguments -> any (continue arguments))

let collect plans format finish sink = cast (take plans (text format) (cast (any finish)) (any sink))
let arities = plans ignore
let discard k sink format = collect arities format (fun sink () _ -> k sink) sink
