open Omlvm_format
module Scanner = Omlvm_scanner

exception Scan_failure of string

module Scanning = struct
  type in_channel = Scanner.t
  type scanbuf = in_channel
  type file_name = string

  let from_function = Scanner.of_function
  let from_string = Scanner.of_string
  let from_channel ic = Scanner.of_channel "unnamed Stdlib input channel" ic ~at_end:ignore
  let stdin = Scanner.of_channel "-" Stdlib.stdin ~at_end:ignore
  let stdib = stdin

  let open_in = function
    | "-" -> stdin
    | path -> Scanner.of_channel path (Stdlib.open_in path) ~at_end:Stdlib.close_in

  let open_in_bin = open_in
  let from_file = open_in
  let from_file_bin = open_in
  let close_in = Scanner.close
  let end_of_input = Scanner.at_end
  let beginning_of_input = Scanner.at_start
  let name_of_input = Scanner.name
end

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c

(* A width or a precision is -1 if absent and -2 for a star. *)
type directive = {
  letter : char;
  size : char;
  skipped : bool;
  width : int;
  precision : int;
  body : int;
  body_end : int;
  next : int;
}

external directive : string -> int -> directive = "format_directive"
external signature : string -> string option = "format_signature"
external as_format : string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 = "%identity"

let body format d = String.sub format d.body (d.body_end - d.body)

let checked_format found ~like =
  match signature found, signature like with
  | Some a, Some b when a = b -> String.sub found 0 (String.length found) (* it may be bytes *)
  | Some _, _ ->
    failwith (Printf.sprintf "bad input: format type mismatch between %S and %S" found like)
  | None, _ -> failwith (Printf.sprintf "invalid format %S" found)

(* The character that an @ after a string's conversion names, and where the format goes on. *)
let stopper format i =
  let char_at i = if i < String.length format then Some format.[i] else None in
  match char_at i, char_at (i + 1) with
  | Some '@', Some '%' -> if char_at (i + 2) = Some '%' then (Some '%', i + 3) else (None, i)
  | Some '@', (Some _ as c) -> (c, i + 2)
  | _ -> (None, i)

let limit n =
  if n = -2 then invalid_arg "scanf: bad conversion \"%*\"" else if n < 0 then max_int else n

let integer input d =
  let text () = Scanner.integer input (limit d.width) d.letter in
  match d.size with
  | 'l' -> any (Int32.of_string (text ()))
  | 'L' -> any (Int64.of_string (text ()))
  | 'n' -> any (Nativeint.of_string (text ()))
  | _ when d.letter = 'd' -> any (Scanner.decimal input (limit d.width))
  | _ -> any (int_of_string (text ()))

let scalar input format d =
  match d.letter with
  | 'd' | 'i' | 'u' | 'x' | 'X' | 'o' -> integer input d
  | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' ->
    any (Scanner.float input (limit d.width) (limit d.precision) d.letter)
  | 'c' -> any (if d.width = 0 then Scanner.look input else Scanner.char input)
  | 'C' -> any (Scanner.quoted_char input)
  | 'S' -> any (Scanner.quoted_string input (limit d.width))
  | 'b' | 'B' -> any (Scanner.bool input)
  | 'n' -> any (Scanner.characters input)
  | 'l' -> any (Scanner.lines input)
  | 'N' | 'L' -> any (Scanner.tokens input)
  | '{' | '(' ->
    let like = Option.get (signature (body format d)) in
    any (checked_format (Scanner.quoted_string input (limit d.width)) ~like)
  | letter -> invalid_arg (Printf.sprintf "scanf: bad conversion \"%%%c\"" letter)

(* A format is read once, into steps. A directive there gives a value unless it is skipped. *)
type step =
  | Blanks
  | Literal of char
  | End_of_input
  | Decimal (* a plain %d *)
  | Word of directive * char option (* with its stopper *)
  | Members of directive * Scanner.set * char option
  | Reader of directive
  | Substitution of directive
  | Scalar of directive

(* The step of a directive, if it has one, and where the format goes on. *)
let step_of format d =
  match d.letter with
  | '%' | '@' -> (Some (Literal d.letter), d.next)
  | ',' -> (None, d.next)
  | '!' -> (Some End_of_input, d.next)
  | 's' ->
    let stopper, next = stopper format d.next in
    (Some (Word (d, stopper)), next)
  | '[' ->
    let stopper, next = stopper format d.next in
    (Some (Members (d, Scanner.set (body format d), stopper)), next)
  | 'r' -> (Some (Reader d), d.next)
  | '(' -> (Some (Substitution d), d.next)
  | 'd' when d.size = '\000' && d.width = -1 && not d.skipped -> (Some Decimal, d.next)
  | _ -> (Some (Scalar d), d.next)

let rec steps_from format i earlier =
  if i = String.length format then List.rev earlier
  else
    match format.[i] with
    | ' ' -> steps_from format (i + 1) (Blanks :: earlier)
    | '%' -> (
      match step_of format (directive format i) with
      | Some step, next -> steps_from format next (step :: earlier)
      | None, next -> steps_from format next earlier)
    | c -> steps_from format (i + 1) (Literal c :: earlier)

let rec count_readers format i =
  match String.index_from_opt format i '%' with
  | None -> 0
  | Some start ->
    let d = directive format start in
    let own = match d.letter with 'r' -> 1 | '(' -> count_readers (body format d) 0 | _ -> 0 in
    own + count_readers format d.next

type plan = { format : string; steps : step list; readers : int }

let plans =
  Omlvm_memo.create (fun format ->
      { format; steps = steps_from format 0 []; readers = count_readers format 0 })

let add d value values = if d.skipped then values else any value :: values

(* Scans by the steps of a format, and returns the values read, latest first. *)
let rec scan input format steps readers values =
  match steps with
  | [] -> values
  | step :: rest -> (
    match step with
    | Blanks -> Scanner.blanks input; scan input format rest readers values
    | Literal c -> Scanner.literal input c; scan input format rest readers values
    | End_of_input ->
      if not (Scanner.at_end input) then raise (Scan_failure "end of input not found");
      scan input format rest readers values
    | Decimal -> scan input format rest readers (any (Scanner.decimal input max_int) :: values)
    | Word (d, stopper) ->
      let word = Scanner.word input (limit d.width) stopper in
      scan input format rest readers (add d word values)
    | Members (d, set, stopper) ->
      let members = Scanner.members input (limit d.width) set stopper in
      scan input format rest readers (add d members values)
    | Reader d -> scan input format rest (others readers) (add d (first readers input : any) values)
    | Substitution d ->
      let inner = scalar input format d in
      let plan = Omlvm_memo.find plans (substitute (cast inner) format d.next) in
      scan input plan.format plan.steps readers (add d inner values)
    | Scalar d -> scan input format rest readers (add d (scalar input format d) values))

(* A receiver of few values gets them at once, which makes no closure. *)
let rec apply_all (values : any list) (receiver : any) : any =
  match values with
  | [] -> receiver
  | [ a ] -> cast receiver a
  | [ b; a ] -> cast receiver a b
  | [ c; b; a ] -> cast receiver a b c
  | [ d; c; b; a ] -> cast receiver a b c d
  | last :: earlier -> cast (apply_all earlier receiver) last

let run input ~on_error ~on_success plan readers receiver =
  match scan input plan.format plan.steps readers [] with
  | values -> on_success values receiver
  | exception Scanner.Mismatch reason -> any (on_error input (Scan_failure reason))
  | exception ((Scan_failure _ | Failure _ | End_of_file) as e) -> any (on_error input e)
  | exception Invalid_argument reason ->
    invalid_arg (Printf.sprintf "%s in format %S" reason plan.format)

let scanner input ~on_error ~on_success format =
  let plan = Omlvm_memo.find plans (text format) in
  let with_readers readers =
    any (fun receiver -> run input ~on_error ~on_success plan readers receiver)
  in
  cast (if plan.readers = 0 then with_readers [] else Omlvm_plan.gather plan.readers with_readers)

let kscanf input on_error format = scanner input ~on_error ~on_success:apply_all format

let report input = function
  | Scan_failure reason | Failure reason ->
    let at = Scanner.characters input in
    raise (Scan_failure (Printf.sprintf "scanf: bad input at char number %d: %s" at reason))
  | e -> raise e

let bscanf input format = kscanf input report format
let ksscanf s on_error format = kscanf (Scanning.from_string s) on_error format
let sscanf s : ('a, 'b, 'c, 'd) scanner = ksscanf s report
let scanf format = bscanf Scanning.stdin format

(*$ since 5.0 *)
type ('a, 'b, 'c, 'd) scanner_opt =
  ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c

let bscanf_opt input format =
  let on_success values receiver = any (Some (apply_all values receiver)) in
  scanner input ~on_error:(fun _ _ -> None) ~on_success format

let sscanf_opt s format = bscanf_opt (Scanning.from_string s) format
let scanf_opt format = bscanf_opt Scanning.stdin format
(*$ end *)

(* Each channel keeps one scanner, which may hold a character of look-ahead. *)
let channel_scanners = ref []

let scanner_of ic =
  match List.assq_opt ic !channel_scanners with
  | Some input -> input
  | None ->
    let input = Scanning.from_channel ic in
    channel_scanners := (ic, input) :: !channel_scanners;
    input

let kfscanf ic on_error format = kscanf (scanner_of ic) on_error format
let fscanf ic format = kfscanf ic report format

let format_from_string s like =
  try as_format (checked_format s ~like:(text like))
  with Failure reason -> raise (Scan_failure reason)

let bscanf_format input like receiver =
  match Scanner.quoted_string input max_int with
  | s -> receiver (format_from_string s like)
  | exception Scanner.Mismatch reason -> raise (Scan_failure reason)

let sscanf_format s like receiver = bscanf_format (Scanning.from_string s) like receiver
let unescaped s = sscanf ("\"" ^ s ^ "\"") "%S%!" Fun.id
