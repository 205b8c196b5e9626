open Omlvm_format

external length : string -> int = "%string_length"
external char_at : string -> int -> char = "%string_unsafe_get"
external escape : string -> char -> string = "bytes_escape"
external slice : string -> int -> int -> string = "bytes_sub"
external concat : string -> string -> string = "bytes_concat"
external create : int -> bytes = "bytes_create"
external set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external freeze : bytes -> string = "%identity"

type t =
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

(* Wider padding is left to the machine. *)
let blanks = "                                                                "
let widest_pad = 64

(* A negative width puts the blanks on the right. *)
let pad width s =
  let size = length s in
  if width > size then concat (slice blanks 0 (width - size)) s
  else if -width > size then concat s (slice blanks 0 (-width - size))
  else s

let pad_by_argument arguments =
  let width = first arguments in
  if width < -widest_pad || width > widest_pad then render "%*s" arguments
  else pad width (first (others arguments))

(* The width of a directive [s] that has only digits from [i] on, and then the letter s. *)
let rec string_width s i number =
  match char_at s i with
  | '0' .. '9' as c when number <= widest_pad && i < length s - 1 ->
    string_width s (i + 1) ((10 * number) + int_of_char c - int_of_char '0')
  | 's' when number <= widest_pad && i = length s - 1 -> Some number
  | _ -> None

let quote s = concat "\"" (concat (escape s '"') "\"")

(* The conversions that are quicker here than by a call of the machine. *)
let quick_conversion = function
  | "%s" -> Some String
  | "%c" -> Some Char
  | "%d" | "%i" -> Some Decimal
  | "%%" -> Some (literal "%")
  | "%b" | "%B" -> Some (Converted (1, fun arguments -> string_of_bool (first arguments)))
  | "%S" -> Some (Converted (1, fun arguments -> quote (first arguments)))
  | "%*s" -> Some (Converted (2, pad_by_argument))
  | written -> (
    let is_left = char_at written 1 = '-' in
    match string_width written (if is_left then 2 else 1) 0 with
    | None -> None
    | Some size ->
      let width = if is_left then -size else size in
      Some (Converted (1, fun arguments -> pad width (first arguments))))

(* What a directive is read as. [Slow] has its text. *)
type reading = Piece of t | Nothing | Slow of string

let read_directive format start here =
  match kind here with
  | Plain when char_at format (stop here - 1) = ',' -> Nothing
  | Plain -> (
    let written = between format start (stop here) in
    match quick_conversion written with Some piece -> Piece piece | None -> Slow written)
  | Calls_with_value -> Piece Printer_and_value
  | Calls -> Piece Printer
  | Flushes -> Piece Flush
  | Substitutes -> Nothing (* a plan has replaced them all *)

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

(* Using arguments *)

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
  | Char ->
    let text = create 1 in
    set text 0 (first arguments);
    freeze text
  | Decimal -> string_of_int (first arguments)
  | Converted (_, convert) -> convert arguments
  | Printer_and_value -> print_value () arguments
  | Printer -> first arguments ()
