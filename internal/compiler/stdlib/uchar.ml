type t = int

external render : string -> int -> int -> int list -> string = "format_render"
external unsafe_chr : int -> char = "%identity"

let min = 0
let max = 0x10ffff
let bom = 0xfeff
let rep = 0xfffd
let before_surrogates = 0xd7ff
let after_surrogates = 0xe000

let succ u =
  if u = max then invalid_arg "U+10FFFF has no successor"
  else if u = before_surrogates then after_surrogates
  else u + 1

let pred u =
  if u = min then invalid_arg "U+0000 has no predecessor"
  else if u = after_surrogates then before_surrogates
  else u - 1

let is_valid n = (n >= min && n <= before_surrogates) || (n >= after_surrogates && n <= max)

(*$ until 4.13 *)
let not_valid = " is not an Unicode scalar value"
(*$ since 5.3 *)
let not_valid = " is not a Unicode scalar value"
(*$ end *)

let of_int n = if is_valid n then n else invalid_arg (render "%X" 0 2 [ n ] ^ not_valid)

let unsafe_of_int n = n
let to_int u = u
let is_char u = u < 256
let of_char c = int_of_char c
let unsafe_to_char u = unsafe_chr u

let to_char u =
  if is_char u then unsafe_chr u
  else invalid_arg (render "U+%04X" 0 6 [ u ] ^ " is not a latin1 character")

let equal (a : int) b = a = b
let compare (a : int) b = compare a b

(*$ until 4.13 *)
let hash = to_int
(*$ since 5.3 *)
external mix : int -> int -> int -> t -> int = "value_hash"

let seeded_hash seed u = mix 10 100 seed u
let hash u = seeded_hash 0 u

(*$ since 4.14 *)
(* From the lowest bit up: three bits of length, one of validity, and the character. *)
type utf_decode = int

let length_bits = 0b111
let valid_bit = 0b1000
let utf_decode length u = (u lsl 4) lor valid_bit lor length
let utf_decode_invalid length = (rep lsl 4) lor length
let utf_decode_is_valid decoded = decoded land valid_bit <> 0
let utf_decode_length decoded = decoded land length_bits
let utf_decode_uchar decoded = decoded lsr 4
let utf_16_byte_length u = if u < 0x10000 then 2 else 4

let utf_8_byte_length u =
  if u < 0x80 then 1 else if u < 0x800 then 2 else if u < 0x10000 then 3 else 4
(*$ end *)
