exception Mismatch of string

type t = {
  name : string;
  read : unit -> char;
  close : unit -> unit;
  mutable ahead : char option; (* read but not consumed *)
  mutable characters : int;
  mutable lines : int;
  mutable tokens : int;
  token : Buffer.t;
  mutable budget : int; (* how many more characters the token may take *)
}

let create name read close =
  { name; read; close; ahead = None; characters = 0; lines = 0; tokens = 0;
    token = Buffer.create 32; budget = 0 }

let name t = t.name
let close t = t.close ()
let characters t = t.characters
let lines t = t.lines
let tokens t = t.tokens
let at_start t = t.characters = 0 && t.ahead == None
let fail format = Printf.ksprintf (fun reason -> raise (Mismatch reason)) format

let peek t =
  (if t.ahead == None then
     match t.read () with
     | c ->
       t.ahead <- Some c;
       if c = '\n' then t.lines <- t.lines + 1
     | exception End_of_file -> ());
  t.ahead

let at_end t = peek t == None
let look t = match peek t with Some c -> c | None -> raise End_of_file

let drop t =
  t.ahead <- None;
  t.characters <- t.characters + 1;
  t.budget <- t.budget - 1

let keep_as t c = Buffer.add_char t.token c; drop t
let keep t = keep_as t (look t)

(* Runs [read], and returns what it kept. *)
let token t width read =
  Buffer.clear t.token;
  t.budget <- width;
  read t;
  t.tokens <- t.tokens + 1;
  Buffer.contents t.token

let next_is t p = t.budget > 0 && match peek t with Some c -> p c | None -> false
let keep_if t p = next_is t p && (keep t; true)
let keep_while t p = while keep_if t p do () done
let one_of set c = String.contains set c
let too_short what = fail "scanning of %s failed: the specified length was too short for token" what

(* The next character, which a token of some kind cannot do without. *)
let needed t what =
  if t.budget <= 0 then too_short what;
  match peek t with
  | Some c -> c
  | None -> fail "scanning of %s failed: premature end of file occurred before end of token" what

(* Characters and strings *)

let expect t wanted =
  let found = look t in
  if found = wanted then drop t else fail "looking for %C, found %C" wanted found

let is_blank = function ' ' | '\t' | '\n' | '\r' -> true | _ -> false

let literal t = function
  | ' ' -> while match peek t with Some c -> is_blank c | None -> false do drop t done
  | '\n' -> if look t = '\r' then drop t; expect t '\n'
  | c -> expect t c

let char t = (token t 1 keep).[0]

let word t width = function
  | None -> token t width (fun t -> keep_while t (fun c -> not (is_blank c)))
  | Some stopper ->
    token t width (fun t -> keep_while t (( <> ) stopper); if next_is t (( = ) stopper) then drop t)

let members t width belongs stopper =
  token t width (fun t ->
      keep_while t (fun c -> belongs c && Some c <> stopper);
      (* As in OCaml, this looks ahead even past the width, which the count of lines shows. *)
      if not (at_end t) then Option.iter (expect t) stopper)

let is_decimal c = c >= '0' && c <= '9'
let is_hex c = is_decimal c || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F')
let bad_escape c = fail "illegal escape character %C" c

(* Keeps the character whose code follows as [count] digits. *)
let numeric_escape t prefix count is_digit =
  let digit i =
    let c = Option.value (peek t) ~default:'\000' in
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

let more_digits t is_digit =
  while keep_if t is_digit || (next_is t (( = ) '_') && (drop t; true)) do () done

let decimal_digits t =
  if t.budget <= 0 then too_short "decimal digits";
  if not (is_decimal (look t)) then fail "character %C is not a decimal digit" (look t);
  more_digits t is_decimal

let digits t base is_digit =
  if t.budget <= 0 then too_short "digits";
  if not (is_digit (look t)) then fail "character %C is not a valid %s digit" (look t) base;
  more_digits t is_digit

let hex_digits t = digits t "hexadecimal" is_hex
let octal_digits t = digits t "octal" (one_of "01234567")
let sign t = if one_of "+-" (look t) then keep t
let signed_decimal t = sign t; decimal_digits t

let any_base t =
  sign t;
  if look t <> '0' then decimal_digits t
  else begin
    keep t;
    if keep_if t (one_of "xX") then hex_digits t
    else if keep_if t (one_of "o") then octal_digits t
    else if keep_if t (one_of "b") then digits t "binary" (one_of "01")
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

let exponent t = if keep_if t (one_of "eE") then signed_decimal t

let decimal_float precision t =
  sign t;
  more_digits t is_decimal;
  if keep_if t (( = ) '.') then decimal_fraction t precision;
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
  if keep_if t (( = ) '.') && not (ends_or_is t "pP") then fraction t precision hex_digits;
  if keep_if t (one_of "pP") then (continues t bad_hex; signed_decimal t)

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
    if keep_if t (( = ) '.') then decimal_fraction t precision
    else if not (next_is t (one_of "eE")) then bad_literal ();
    exponent t
  in
  continues t bad_literal;
  sign t;
  if keep_if t (( = ) '0') && keep_if t (one_of "xX") then begin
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
