(*$ since 4.14 *)
(* The encoding forms are those of section 3.9 of the Unicode Standard. *)

type byte_order = Big_endian | Little_endian

external length : string -> int = "%string_length"
external bytes_length : bytes -> int = "%bytes_length"
external byte_at : string -> int -> int = "%string_safe_get"
external set_byte : bytes -> int -> int -> unit = "%bytes_safe_set"

let valid size code = Uchar.utf_decode size (Uchar.unsafe_of_int code)
let invalid size = Uchar.utf_decode_invalid size
let check_index size i = if i < 0 || i >= size then invalid_arg "index out of bounds"

(* UTF-8. The first byte gives the size and the highest bits, and each later one six more bits.
   Later bytes lie in 0x80 .. 0xbf. After four of the first bytes, the second has a narrower range,
   which excludes overlong forms, surrogates, and what lies past U+10FFFF. *)

(* [code] holds the bits of the first [read] bytes, and the next must lie in [low .. high]. *)
let rec continue_8 s start size read code low high =
  if read = size then valid size code
  else if start + read = length s then invalid read
  else
    let byte = byte_at s (start + read) in
    if byte < low || byte > high then invalid read
    else continue_8 s start size (read + 1) ((code lsl 6) lor (byte land 0x3f)) 0x80 0xbf

let get_8 s i =
  let first = byte_at s i in
  let low = match first with 0xe0 -> 0xa0 | 0xf0 -> 0x90 | _ -> 0x80 in
  let high = match first with 0xed -> 0x9f | 0xf4 -> 0x8f | _ -> 0xbf in
  if first < 0x80 then valid 1 first
  else if first < 0xc2 || first > 0xf4 then invalid 1
  else if first < 0xe0 then continue_8 s i 2 1 (first land 0x1f) low high
  else if first < 0xf0 then continue_8 s i 3 1 (first land 0x0f) low high
  else continue_8 s i 4 1 (first land 0x07) low high

let set_8 b i u =
  let code = Uchar.to_int u in
  let size = Uchar.utf_8_byte_length u in
  if size = 1 || i < 0 then check_index (bytes_length b) i;
  if i > bytes_length b - size then 0
  else begin
    let size_mark = match size with 1 -> 0 | 2 -> 0xc0 | 3 -> 0xe0 | _ -> 0xf0 in
    set_byte b i (size_mark lor (code lsr (6 * (size - 1))));
    for k = 1 to size - 1 do
      let six_bits = (code lsr (6 * (size - 1 - k))) land 0x3f in
      set_byte b (i + k) (0x80 lor six_bits)
    done;
    size
  end

(* UTF-16. A character past U+FFFF is two units, the surrogates, which hold ten bits each. *)

let first_high = 0xd800
let first_low = 0xdc00
let last_low = 0xdfff
let first_paired = 0x10000

let unit_at order s i =
  match order with
  | Big_endian -> (byte_at s i lsl 8) lor byte_at s (i + 1)
  | Little_endian -> (byte_at s (i + 1) lsl 8) lor byte_at s i

let set_unit order b i code =
  match order with
  | Big_endian -> set_byte b i (code lsr 8); set_byte b (i + 1) (code land 0xff)
  | Little_endian -> set_byte b (i + 1) (code lsr 8); set_byte b i (code land 0xff)

let get_16 order s i =
  check_index (length s) i;
  let remaining = length s - i in
  if remaining < 2 then invalid remaining
  else
    let first = unit_at order s i in
    if first < first_high || first > last_low then valid 2 first
    else if first >= first_low then invalid 2
    else if remaining < 4 then invalid remaining
    else
      let second = unit_at order s (i + 2) in
      if second < first_low || second > last_low then invalid 2
      else valid 4 (first_paired + ((first - first_high) lsl 10) + (second - first_low))

let set_16 order b i u =
  check_index (bytes_length b) i;
  let code = Uchar.to_int u in
  let size = Uchar.utf_16_byte_length u in
  if i > bytes_length b - size then 0
  else begin
    if size = 2 then set_unit order b i code
    else begin
      set_unit order b i (first_high + ((code - first_paired) lsr 10));
      set_unit order b (i + 2) (first_low + (code land 0x3ff))
    end;
    size
  end

let rec is_valid_from decode s i =
  if i = length s then true
  else
    let decoded = decode s i in
    let next = i + Uchar.utf_decode_length decoded in
    Uchar.utf_decode_is_valid decoded && is_valid_from decode s next

let is_valid decode s = is_valid_from decode s 0
