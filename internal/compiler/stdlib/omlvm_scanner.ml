exception Mismatch of string

(* Input that is at hand. These are the first fields of [Stdlib.channel], so a scanner reads from a
   channel's own buffer, and takes no more from it than the one character that it looks at. *)
type window = { _descriptor : int; mutable text : string; mutable next : int; mutable stop : int }

external window_of_channel : in_channel -> window = "%identity"

let window_of_string text = { _descriptor = -1; text; next = 0; stop = String.length text }
let no_window = window_of_string ""

(* Characters are handled as their codes, so that none needs an option. *)
let no_character = -1

type t = {
  name : string;
  mutable window : window;
  read : t -> int; (* the next character, or none at the end, when the window is empty *)
  close : unit -> unit;
  mutable ahead : int; (* the character that is read but not consumed *)
  mutable characters : int;
  mutable lines : int;
  mutable tokens : int;
  token : Buffer.t;
  mutable budget : int; (* how many more characters the token may take *)
}

let create name window read close =
  { name; window; read; close; ahead = no_character; characters = 0; lines = 0; tokens = 0;
    token = Buffer.create 32; budget = 0 }

let of_string s =
  create "unnamed character string" (window_of_string s) (fun _ -> no_character) ignore

let of_function next =
  let read _ = try Char.code (next ()) with End_of_file -> no_character in
  create "unnamed function" no_window read ignore

let of_channel name ic ~at_end =
  let read t =
    if t.window == no_window then no_character
    else
      try input_byte ic
      with End_of_file ->
        t.window <- no_window;
        at_end ic;
        no_character
  in
  create name (window_of_channel ic) read (fun () -> close_in ic)

let name t = t.name
let close t = t.close ()
let characters t = t.characters
let lines t = t.lines
let tokens t = t.tokens
let at_start t = t.characters = 0 && t.ahead = no_character
let fail format = Printf.ksprintf (fun reason -> raise (Mismatch reason)) format

let fetch t =
  let w = t.window in
  let next = w.next in
  let code =
    if next >= w.stop then t.read t
    else begin
      w.next <- next + 1;
      Char.code (String.unsafe_get w.text next)
    end
  in
  if code = Char.code '\n' then t.lines <- t.lines + 1;
  t.ahead <- code;
  code

let peek t = if t.ahead <> no_character then t.ahead else fetch t
let at_end t = peek t = no_character

let look t =
  let code = peek t in
  if code = no_character then raise End_of_file else Char.unsafe_chr code

let drop t =
  t.ahead <- no_character;
  t.characters <- t.characters + 1;
  t.budget <- t.budget - 1

let keep_as t c = Buffer.add_char t.token c; drop t
let keep t = keep_as t (look t)

let start_token t width =
  Buffer.clear t.token;
  t.budget <- width

let end_token t =
  t.tokens <- t.tokens + 1;
  Buffer.contents t.token

(* Runs [read], and returns what it kept. *)
let token t width read = start_token t width; read t; end_token t

let next_is t p =
  t.budget > 0
  &&
  let code = peek t in
  code <> no_character && p (Char.unsafe_chr code)

let take t = keep_as t (Char.unsafe_chr t.ahead)
let keep_if t p = next_is t p && (take t; true)
let keep_while t p = while next_is t p do take t done
let skip_if t (c : char) = next_is t (fun next -> next = c) && (drop t; true)
let keep_char t (c : char) = keep_if t (fun next -> next = c)
let keep_either t (a : char) b = keep_if t (fun next -> next = a || next = b)
let one_of set c = String.contains set c
let too_short what = fail "scanning of %s failed: the specified length was too short for token" what

(* The next character, which a token of some kind cannot do without. *)
let needed t what =
  if t.budget <= 0 then too_short what;
  if at_end t then
    fail "scanning of %s failed: premature end of file occurred before end of token" what;
  look t

(* Characters and strings *)

let expect t wanted =
  let found = look t in
  if found = wanted then drop t else fail "looking for %C, found %C" wanted found

let is_blank = function ' ' | '\t' | '\n' | '\r' -> true | _ -> false

let blanks t = while is_blank (Char.unsafe_chr (peek t)) do drop t done

let literal t = function
  | ' ' -> blanks t
  | '\n' -> if look t = '\r' then drop t; expect t '\n'
  | c -> expect t c

let char t =
  let c = look t in
  drop t;
  t.tokens <- t.tokens + 1;
  c

let word t width stopper =
  start_token t width;
  (match stopper with
   | None -> keep_while t (fun c -> not (is_blank c))
   | Some (stopper : char) ->
     keep_while t (fun c -> c <> stopper);
     ignore (skip_if t stopper));
  end_token t

(* A byte for each character, which is 1 for a member. *)
type set = string

(* A set lists characters and ranges; a dash at either end, and a first bracket, are plain. *)
let set text =
  let negated = String.starts_with ~prefix:"^" text in
  let listed, unlisted = if negated then ('\000', '\001') else ('\001', '\000') in
  let members = Bytes.make 256 unlisted in
  let char_at i = if i < String.length text then text.[i] else ']' in
  let read i =
    let escaped = text.[i] = '%' && String.contains "%@" (char_at (i + 1)) in
    if escaped then (text.[i + 1], i + 2) else (text.[i], i + 1)
  in
  let rec add_from i =
    if i < String.length text then begin
      let low, i = read i in
      let high, i =
        if char_at i = '-' && i + 1 < String.length text then read (i + 1) else (low, i)
      in
      for code = Char.code low to Char.code high do Bytes.set members code listed done;
      add_from i
    end
  in
  add_from (Bool.to_int negated);
  Bytes.unsafe_to_string members

let members t width set stopper =
  let stopper_code = match stopper with Some c -> Char.code c | None -> no_character in
  start_token t width;
  keep_while t (fun c -> set.[Char.code c] = '\001' && Char.code c <> stopper_code);
  (* As in OCaml, this looks ahead even past the width, which the count of lines shows. *)
  if not (at_end t) then Option.iter (expect t) stopper;
  end_token t

let is_decimal c = c >= '0' && c <= '9'
let is_hex c = is_decimal c || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F')
let bad_escape c = fail "illegal escape character %C" c

(* Keeps the character whose code follows as [count] digits. *)
let numeric_escape t prefix count is_digit =
  let digit i =
    let c = if at_end t then '\000' else look t in
    if not (is_digit c) then bad_escape c;
    if i < count - 1 then (drop t; t.budget <- t.budget + 1);
    c
  in
  let digits = String.init count digit in
  match int_of_string (prefix ^ digits) with
  | code when code < 256 -> t.budget <- t.budget - 2; keep_as t (Char.chr code)
  | _ -> fail "bad character decimal encoding \\%s" digits

let escape t =
  match needed t "a Char" with
  | ('\\' | '\'' | '"') as c -> keep_as t c
  | 'n' -> keep_as t '\n'
  | 't' -> keep_as t '\t'
  | 'b' -> keep_as t '\b'
  | 'r' -> keep_as t '\r'
  | '0' .. '9' -> numeric_escape t "" 3 is_decimal
  | 'x' -> drop t; t.budget <- t.budget + 1; numeric_escape t "0x" 2 is_hex
  | c -> bad_escape c

let quoted_char t =
  let read t =
    expect t '\'';
    if needed t "a Char" = '\\' then (drop t; escape t) else keep t;
    ignore (needed t "a Char");
    expect t '\''
  in
  (token t max_int read).[0]

let rec string_body t =
  let next () = needed t "a String" in
  let skip_indentation () = drop t; while next () = ' ' do drop t done in
  match next () with
  | '"' -> drop t
  | '\\' ->
    drop t;
    (match next () with
     | '\n' -> skip_indentation ()
     | '\r' -> drop t; if next () = '\n' then skip_indentation () else keep_as t '\r'
     | _ -> escape t);
    string_body t
  | _ -> keep t; string_body t

let quoted_string t width = token t width (fun t -> expect t '"'; string_body t)

let bool t =
  let width =
    match look t with 't' -> 4 | 'f' -> 5 | c -> fail "the character %C cannot start a boolean" c
  in
  let text = word t width None in
  match bool_of_string_opt text with Some b -> b | None -> fail "invalid boolean '%s'" text

(* Numbers *)

let more_digits t is_digit = while keep_if t is_digit || skip_if t '_' do () done

let need_decimal_digit t =
  if t.budget <= 0 then too_short "decimal digits";
  if not (is_decimal (look t)) then fail "character %C is not a decimal digit" (look t)

let decimal_digits t = need_decimal_digit t; more_digits t is_decimal

(* The digits are summed below zero, where there is room for one more integer than above. *)
let overflowed = 1

let add_digit sum digit =
  let fits = sum <= 0 && sum >= min_int / 10 && 10 * sum >= min_int + digit in
  if fits then (10 * sum) - digit else overflowed

let rec sum_digits t sum =
  let code = if t.budget > 0 then peek t else no_character in
  let digit = code - Char.code '0' in
  if digit >= 0 && digit <= 9 then (drop t; sum_digits t (add_digit sum digit))
  else if code = Char.code '_' then (drop t; sum_digits t sum)
  else sum

let decimal t width =
  t.budget <- width;
  let first = look t in
  if first = '-' || first = '+' then drop t;
  need_decimal_digit t;
  let sum = sum_digits t 0 in
  t.tokens <- t.tokens + 1;
  if sum = overflowed || (sum = min_int && first <> '-') then failwith "int_of_string";
  if first = '-' then sum else -sum

let digits t base is_digit =
  if t.budget <= 0 then too_short "digits";
  if not (is_digit (look t)) then fail "character %C is not a valid %s digit" (look t) base;
  more_digits t is_digit

let hex_digits t = digits t "hexadecimal" is_hex
let octal_digits t = digits t "octal" (one_of "01234567")
let sign t = match look t with '+' | '-' -> take t | _ -> ()
let signed_decimal t = sign t; decimal_digits t

let any_base t =
  sign t;
  if look t <> '0' then decimal_digits t
  else begin
    keep t;
    if keep_either t 'x' 'X' then hex_digits t
    else if keep_char t 'o' then octal_digits t
    else if keep_char t 'b' then digits t "binary" (one_of "01")
    else more_digits t is_decimal
  end

let integer t width = function
  | 'd' -> token t width signed_decimal
  | 'i' -> token t width any_base
  | 'u' -> "0u" ^ token t width decimal_digits
  | 'o' -> "0o" ^ token t width octal_digits
  | _ -> "0x" ^ token t width hex_digits

(* Reads the digits after a point, of which there may be no more than [precision]. *)
let fraction t precision read =
  let beyond = t.budget - Int.min t.budget precision in
  t.budget <- t.budget - beyond;
  read t;
  t.budget <- t.budget + beyond

let decimal_fraction t precision =
  fraction t precision (fun t -> if next_is t is_decimal then more_digits t is_decimal)

let exponent t = if keep_either t 'e' 'E' then signed_decimal t

let decimal_float precision t =
  sign t;
  more_digits t is_decimal;
  if keep_char t '.' then decimal_fraction t precision;
  exponent t

let bad_hex () = fail "not a valid float in hexadecimal notation"
let bad_literal () = fail "no dot or exponent part found in float token"
let continues t otherwise = if not (next_is t (fun _ -> true)) then otherwise ()

let keep_word t word otherwise =
  let keep_letter c = keep_if t (fun found -> Char.lowercase_ascii found = c) in
  if not (String.for_all keep_letter word) then otherwise ()

let ends_or_is t set = not (next_is t (fun c -> not (one_of set c)))

(* What follows the 0x. *)
let hex_body t precision ~unless_fractional =
  if not (ends_or_is t ".pP") then hex_digits t;
  if not (next_is t (one_of ".pP")) then unless_fractional ();
  if keep_char t '.' && not (ends_or_is t "pP") then fraction t precision hex_digits;
  if keep_either t 'p' 'P' then (continues t bad_hex; signed_decimal t)

let hex_float precision t =
  continues t bad_hex;
  sign t;
  continues t bad_hex;
  match look t with
  | '0' -> keep_word t "0x" bad_hex; hex_body t precision ~unless_fractional:ignore
  | 'n' | 'N' -> keep_word t "nan" bad_hex
  | 'i' | 'I' -> keep_word t "infinity" bad_hex
  | _ -> bad_hex ()

(* A float as OCaml source writes it. *)
let float_literal precision t =
  let after_digits () =
    if keep_char t '.' then decimal_fraction t precision
    else if not (next_is t (one_of "eE")) then bad_literal ();
    exponent t
  in
  continues t bad_literal;
  sign t;
  if keep_char t '0' && keep_either t 'x' 'X' then begin
    continues t bad_literal;
    if ends_or_is t ".pP" then hex_digits t;
    hex_body t precision ~unless_fractional:bad_literal
  end
  else if next_is t is_decimal || String.ends_with ~suffix:"0" (Buffer.contents t.token) then begin
    more_digits t is_decimal;
    after_digits ()
  end
  else bad_literal ()

let float t width precision letter =
  let read = match letter with 'F' -> float_literal | 'h' | 'H' -> hex_float | _ -> decimal_float in
  float_of_string (token t width (read precision))
