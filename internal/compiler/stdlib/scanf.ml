open Omlvm_format
module Scanner = Omlvm_scanner

exception Scan_failure of string

module Scanning = struct
  type in_channel = Scanner.t
  type scanbuf = in_channel
  type file_name = string

  let from_function read = Scanner.create "unnamed function" read ignore

  let from_string s =
    let next = ref 0 in
    let read () =
      if !next = String.length s then raise End_of_file else (incr next; s.[!next - 1])
    in
    Scanner.create "unnamed character string" read ignore

  (* Once a channel has ended, it is not read again. *)
  let reading name ic ~at_end =
    let ended = ref false in
    let read () =
      if !ended then raise End_of_file;
      try input_char ic with End_of_file -> ended := true; at_end ic; raise End_of_file
    in
    Scanner.create name read (fun () -> Stdlib.close_in ic)

  let from_channel ic = reading "unnamed Stdlib input channel" ic ~at_end:ignore
  let stdin = reading "-" Stdlib.stdin ~at_end:ignore
  let stdib = stdin
  let open_in =
    function "-" -> stdin | path -> reading path (Stdlib.open_in path) ~at_end:Stdlib.close_in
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
  | Some a, Some b when a = b -> found
  | Some _, _ ->
    failwith (Printf.sprintf "bad input: format type mismatch between %S and %S" found like)
  | None, _ -> failwith (Printf.sprintf "invalid format %S" found)

(* A set lists characters and ranges; a dash at either end, and a first bracket, are plain. *)
let membership set =
  let negated = String.starts_with ~prefix:"^" set and members = Bytes.make 256 '\000' in
  let char_at i = if i < String.length set then set.[i] else ']' in
  let read i =
    let escaped = set.[i] = '%' && String.contains "%@" (char_at (i + 1)) in
    if escaped then (set.[i + 1], i + 2) else (set.[i], i + 1)
  in
  let rec add_from i =
    if i < String.length set then begin
      let low, i = read i in
      let high, i =
        if char_at i = '-' && i + 1 < String.length set then read (i + 1) else (low, i)
      in
      for code = Char.code low to Char.code high do Bytes.set members code '\001' done;
      add_from i
    end
  in
  add_from (Bool.to_int negated);
  fun c -> Bytes.get members (Char.code c) = '\001' <> negated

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
  let text = Scanner.integer input (limit d.width) d.letter in
  match d.size with
  | 'l' -> any (Int32.of_string text)
  | 'L' -> any (Int64.of_string text)
  | 'n' -> any (Nativeint.of_string text)
  | _ -> any (int_of_string text)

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

(* Scans by the format from position [i], and returns the values read, latest first. *)
let rec scan input format i readers values =
  if i = String.length format then values
  else if format.[i] <> '%' then begin
    Scanner.literal input format.[i];
    scan input format (i + 1) readers values
  end
  else
    let d = directive format i in
    let with_value v = if d.skipped then values else v :: values in
    match d.letter, readers with
    | ('%' | '@'), _ -> Scanner.literal input d.letter; scan input format d.next readers values
    | ',', _ -> scan input format d.next readers values
    | '!', _ ->
      if not (Scanner.at_end input) then raise (Scan_failure "end of input not found");
      scan input format d.next readers values
    | ('s' | '['), _ ->
      let stopper, next = stopper format d.next in
      let token =
        if d.letter = 's' then Scanner.word input (limit d.width) stopper
        else Scanner.members input (limit d.width) (membership (body format d)) stopper
      in
      scan input format next readers (with_value (any token))
    | 'r', read :: readers -> scan input format d.next readers (with_value (cast read input))
    | '(', _ ->
      let inner = scalar input format d in
      scan input (substitute (cast inner) format d.next) 0 readers (with_value inner)
    | _ -> scan input format d.next readers (with_value (scalar input format d))

let rec count_readers format i =
  match String.index_from_opt format i '%' with
  | None -> 0
  | Some start ->
    let d = directive format start in
    let own = match d.letter with 'r' -> 1 | '(' -> count_readers (body format d) 0 | _ -> 0 in
    own + count_readers format d.next

let apply_all values receiver = List.fold_right (fun v f -> cast f v) values receiver

let scanner input ~on_error ~on_success format =
  let format = text format in
  let run readers receiver =
    match scan input format 0 readers [] with
    | values -> on_success values receiver
    | exception Scanner.Mismatch reason -> any (on_error input (Scan_failure reason))
    | exception ((Scan_failure _ | Failure _ | End_of_file) as e) -> any (on_error input e)
    | exception Invalid_argument reason ->
      invalid_arg (Printf.sprintf "%s in format %S" reason format)
  in
  cast (gather (count_readers format 0) (fun readers -> any (run readers)))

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
