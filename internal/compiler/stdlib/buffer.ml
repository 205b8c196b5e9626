(* [Printf] depends on this unit, so it uses primitives in place of [Bytes] and [String]. *)

external allocate : int -> bytes = "bytes_create"
external capacity : bytes -> int = "%bytes_length"
external byte_at : bytes -> int -> char = "%bytes_unsafe_get"
external set_byte : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external string_length : string -> int = "%string_length"
external char_at : string -> int -> char = "%string_unsafe_get"
external unsafe_chr : int -> char = "%identity"
external text : bytes -> string = "%identity"
external own : string -> bytes = "%identity"
external slice : string -> int -> int -> string = "bytes_sub"
external copy_into : string -> int -> bytes -> int -> int -> unit = "bytes_blit"
external code_point : Uchar.t -> int = "%identity"

type t = { mutable store : bytes; mutable used : int; first_size : int }

(* The size given to [create] is only a hint. *)
let largest_first_size = 1 lsl 24

let create hint =
  let first_size =
    if hint < 1 then 1 else if hint > largest_first_size then largest_first_size else hint
  in
  { store = allocate first_size; used = 0; first_size }

let outside size pos len = pos < 0 || len < 0 || pos > size - len
let length b = b.used
let contents b = slice (text b.store) 0 b.used
let to_bytes b = own (contents b)

let sub b pos len =
  if outside b.used pos len then invalid_arg "Buffer.sub" else slice (text b.store) pos len

let blit b pos dst dst_pos len =
  if outside b.used pos len || outside (capacity dst) dst_pos len then invalid_arg "Buffer.blit"
  else copy_into (text b.store) pos dst dst_pos len

let nth b i = if i < 0 || i >= b.used then invalid_arg "Buffer.nth" else byte_at b.store i
let clear b = b.used <- 0

let reset b =
  b.used <- 0;
  if capacity b.store > b.first_size then b.store <- allocate b.first_size

let truncate b n = if n < 0 || n > b.used then invalid_arg "Buffer.truncate" else b.used <- n
let output_buffer oc b = output oc b.store 0 b.used

let grow b extra =
  let doubled = 2 * capacity b.store and needed = b.used + extra in
  let store = allocate (if needed > doubled then needed else doubled) in
  copy_into (text b.store) 0 store 0 b.used;
  b.store <- store

let add_char b c =
  let used = b.used in
  if used >= capacity b.store then grow b 1;
  set_byte b.store used c;
  b.used <- used + 1

let append b s pos len =
  let used = b.used in
  if used + len > capacity b.store then grow b len;
  copy_into s pos b.store used len;
  b.used <- used + len

external get_64_bits : string -> int -> int64 = "%caml_string_get64u"
external set_64_bits : bytes -> int -> int64 -> unit = "%caml_bytes_set64u"

(* A short string is copied as whole words, with the zeros that pad it. *)
let add_string b s =
  let len = string_length s and used = b.used and store = b.store in
  if len <= 16 && used + 16 <= capacity store then begin
    if len > 0 then set_64_bits store used (get_64_bits s 0);
    if len > 8 then set_64_bits store (used + 8) (get_64_bits s 8);
    b.used <- used + len
  end
  else append b s 0 len

let add_bytes b bytes = add_string b (text bytes)
let add_buffer b other = append b (text other.store) 0 other.used

(*$ until 4.13 *)
let bad_substring = "Buffer.add_substring/add_subbytes"
let bad_subbytes = bad_substring
(*$ since 5.3 *)
let bad_substring = "Buffer.add_substring"
let bad_subbytes = "Buffer.add_subbytes"
(*$ end *)

let add_substring b s pos len =
  if outside (string_length s) pos len then invalid_arg bad_substring else append b s pos len

let add_subbytes b bytes pos len =
  if outside (capacity bytes) pos len then invalid_arg bad_subbytes
  else append b (text bytes) pos len

(* Grows with the input, so that a length beyond the file's costs nothing. *)
let rec add_input b ic len =
  if len > 0 then begin
    if b.used = capacity b.store then grow b 1;
    let room = capacity b.store - b.used in
    match input ic b.store b.used (if len < room then len else room) with
    | 0 -> raise End_of_file
    | got -> b.used <- b.used + got; add_input b ic (len - got)
  end

let add_channel b ic len =
  if len < 0 || len >= 1 lsl 57 then invalid_arg "Buffer.add_channel" else add_input b ic len

(* Binary integers *)

let add_int8 b n = add_char b (unsafe_chr (n land 255))

external set_16_bits : bytes -> int -> int -> unit = "%caml_bytes_set16u"
external set_32_bits : bytes -> int -> int32 -> unit = "%caml_bytes_set32u"

(* Lengthens the contents, and returns the position of the new bytes. It may replace [b.store]. *)
let extend b width =
  let used = b.used in
  if used + width > capacity b.store then grow b width;
  b.used <- used + width;
  used

let add_int16_le b n = let at = extend b 2 in set_16_bits b.store at n
let add_int32_le b n = let at = extend b 4 in set_32_bits b.store at n
let add_int64_le b n = let at = extend b 8 in set_64_bits b.store at n
let add_int16_be b n = add_int16_le b (Omlvm_swap.swap16 n)
let add_int32_be b n = add_int32_le b (Omlvm_swap.swap32 n)
let add_int64_be b n = add_int64_le b (Omlvm_swap.swap64 n)
let add_uint8 = add_int8
let add_uint16_le = add_int16_le
let add_uint16_be = add_int16_be
let add_uint16_ne = add_int16_le
let add_int16_ne = add_int16_le
let add_int32_ne = add_int32_le
let add_int64_ne = add_int64_le

(* Unicode *)

let add_utf_8_uchar b u =
  let n = code_point u in
  if n < 0x80 then add_int8 b n
  else begin
    let trailing = if n < 0x800 then 1 else if n < 0x10000 then 2 else 3 in
    add_int8 b ((0xff80 lsr trailing) lor (n lsr (6 * trailing)));
    for k = trailing - 1 downto 0 do add_int8 b (0x80 lor ((n lsr (6 * k)) land 0x3f)) done
  end

let add_utf_16 add_unit b n =
  if n < 0x10000 then add_unit b n
  else begin
    add_unit b (0xd800 lor ((n - 0x10000) lsr 10));
    add_unit b (0xdc00 lor (n land 0x3ff))
  end

let add_utf_16le_uchar b u = add_utf_16 add_int16_le b (code_point u)
let add_utf_16be_uchar b u = add_utf_16 add_int16_be b (code_point u)

(* Substitution *)

let rec name_end s i =
  match if i < string_length s then char_at s i else ' ' with
  | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> name_end s (i + 1)
  | _ -> i

let rec closing_bracket s (opening : char) closing depth i =
  if i >= string_length s then raise Not_found
  else if char_at s i = closing && depth = 0 then i
  else
    let step = if char_at s i = opening then 1 else if char_at s i = closing then -1 else 0 in
    closing_bracket s opening closing (depth + step) (i + 1)

(* The variable written at [i], just after a dollar sign, and the position that follows it. *)
let variable_at s i =
  if i >= string_length s then raise Not_found;
  match char_at s i with
  | ('(' | '{') as opening ->
    let stop = closing_bracket s opening (if opening = '(' then ')' else '}') 0 (i + 1) in
    (slice s (i + 1) (stop - i - 1), stop + 1)
  | _ -> let stop = name_end s (i + 1) in (slice s i (stop - i), stop)

(*$ until 4.13 *)
let add_substitute b value_of s =
  let rec from i =
    if i < string_length s then
      match char_at s i with
      | '\\' when i + 1 < string_length s ->
        if char_at s (i + 1) <> '$' then add_char b '\\';
        add_char b (char_at s (i + 1));
        from (i + 2)
      | '$' ->
        let name, next = variable_at s (i + 1) in
        add_string b (value_of name);
        from next
      | c -> add_char b c; from (i + 1)
  in
  from 0

(*$ since 5.2 *)
(* A dollar sign that starts no variable stands for itself, and so does any other backslash. *)
let add_substitute b value_of s =
  let plain_dollar i = add_char b '$'; i + 1 in
  let starts_variable i =
    i < string_length s && (char_at s i = '(' || char_at s i = '{' || name_end s i > i)
  in
  let add_variable i =
    match variable_at s (i + 1) with
    | exception Not_found -> plain_dollar i
    | name, next -> add_string b (value_of name); next
  in
  let rec from i =
    if i < string_length s then
      match char_at s i with
      | '\\' when i + 1 < string_length s && char_at s (i + 1) = '$' -> from (plain_dollar (i + 1))
      | '$' when starts_variable (i + 1) -> from (add_variable i)
      | c -> add_char b c; from (i + 1)
  in
  from 0
(*$ end *)

(* Sequences *)

let rec seq_from item b i () =
  if i < b.used then Seq.Cons (item i (byte_at b.store i), seq_from item b (i + 1)) else Seq.Nil

let to_seq b = seq_from (fun _ c -> c) b 0
let to_seqi b = seq_from (fun i c -> (i, c)) b 0

let rec add_seq b seq =
  match seq () with Seq.Nil -> () | Seq.Cons (c, rest) -> add_char b c; add_seq b rest

let of_seq seq =
  let b = create 32 in
  add_seq b seq;
  b
