type token =
  | Kwd of string
  | Ident of string
  | Int of int
  | Float of float
  | String of string
  | Char of char

let is_digit c = '0' <= c && c <= '9'

let is_operator = function
  | '!' | '%' | '&' | '$' | '#' | '+' | '-' | '/' | ':' | '<' | '=' | '>' | '?' | '@' | '\\' | '~'
  | '^' | '|' | '*' -> true
  | _ -> false

let is_letter = function
  | 'a' .. 'z' | 'A' .. 'Z' | '_' | '\192' .. '\255' -> true
  | _ -> false

let continues_word c = is_letter c || is_digit c || c = '\''
let malformed () = raise (Stream.Error "")

let next_is test input =
  match Stream.peek input with
  | Some c -> test c
  | None -> false

(* Moves the next character to [text] if it passes the test, and tells whether it did. *)
let take test text input =
  let passes = next_is test input in
  if passes then Buffer.add_char text (Stream.next input);
  passes

let rec take_all test text input = if take test text input then take_all test text input

(* Drops the next character if it is [c], and tells whether it was. *)
let skip c input =
  let is_next = next_is (Char.equal c) input in
  if is_next then Stream.junk input;
  is_next

let number text input =
  take_all is_digit text input;
  let has_fraction = take (Char.equal '.') text input in
  take_all is_digit text input;
  let has_exponent = take (String.contains "eE") text input in
  if has_exponent then begin
    ignore (take (String.contains "+-") text input);
    take_all is_digit text input
  end;
  let digits = Buffer.contents text in
  if has_fraction || has_exponent then Float (float_of_string digits) else Int (int_of_string digits)

(* Reads what follows a backslash. *)
let escape input =
  let digit () = if next_is is_digit input then Stream.next input else malformed () in
  match Stream.next input with
  | exception Stream.Failure -> malformed ()
  | 'n' -> '\n'
  | 'r' -> '\r'
  | 't' -> '\t'
  | '0' .. '9' as hundreds ->
    let tens = digit () in
    let units = digit () in
    let value c = Char.code c - Char.code '0' in
    Char.chr ((100 * value hundreds) + (10 * value tens) + value units)
  | c -> c

let char_literal input =
  let c =
    match Stream.next input with
    | exception Stream.Failure -> malformed ()
    | '\\' -> escape input
    | c -> c
  in
  if skip '\'' input then Char c else malformed ()

let rec string_literal text input =
  match Stream.next input with
  | '"' -> String (Buffer.contents text)
  | c ->
    Buffer.add_char text (if c = '\\' then escape input else c);
    string_literal text input

let rec skip_comment depth input =
  if depth > 0 then
    match Stream.next input with
    | '(' when skip '*' input -> skip_comment (depth + 1) input
    | '*' when skip ')' input -> skip_comment (depth - 1) input
    | _ -> skip_comment depth input

let make_lexer keywords =
  let table = Hashtbl.create 16 in
  List.iter (fun keyword -> Hashtbl.replace table keyword ()) keywords;
  let word continues text input =
    take_all continues text input;
    let name = Buffer.contents text in
    if Hashtbl.mem table name then Kwd name else Ident name
  in
  let punctuation name =
    if Hashtbl.mem table name then Kwd name else raise (Stream.Error ("Illegal character " ^ name))
  in
  let token first input =
    let text = Buffer.create 16 in
    if first <> '"' then Buffer.add_char text first;
    match first with
    | '"' -> string_literal text input
    | '\'' -> char_literal input
    | '-' when next_is is_digit input -> number text input
    | c when is_digit c -> number text input
    | c when is_letter c -> word continues_word text input
    | c when is_operator c -> word is_operator text input
    | _ -> punctuation (Buffer.contents text)
  in
  let rec next_token input =
    match Stream.next input with
    | exception Stream.Failure -> None
    | ' ' | '\t' | '\n' | '\r' | '\012' | '\026' -> next_token input
    | '(' when skip '*' input ->
      skip_comment 1 input;
      next_token input
    | first -> Some (token first input)
  in
  fun input -> Stream.from (fun _ -> next_token input)
