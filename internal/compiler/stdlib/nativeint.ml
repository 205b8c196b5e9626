type t = nativeint

external neg : nativeint -> nativeint = "%nativeint_neg"
external add : nativeint -> nativeint -> nativeint = "%nativeint_add"
external sub : nativeint -> nativeint -> nativeint = "%nativeint_sub"
external mul : nativeint -> nativeint -> nativeint = "%nativeint_mul"
external div : nativeint -> nativeint -> nativeint = "%nativeint_div"
external rem : nativeint -> nativeint -> nativeint = "%nativeint_mod"
external logand : nativeint -> nativeint -> nativeint = "%nativeint_and"
external logor : nativeint -> nativeint -> nativeint = "%nativeint_or"
external logxor : nativeint -> nativeint -> nativeint = "%nativeint_xor"
external shift_left : nativeint -> int -> nativeint = "%nativeint_lsl"
external shift_right : nativeint -> int -> nativeint = "%nativeint_asr"
external shift_right_logical : nativeint -> int -> nativeint = "%nativeint_lsr"
external of_int : int -> nativeint = "%nativeint_of_int"
external to_int : nativeint -> int = "%nativeint_to_int"
external of_float : float -> nativeint = "nativeint_of_float"
external to_float : nativeint -> float = "wide_to_float"
external of_int32 : int32 -> nativeint = "%nativeint_of_int32"
external to_int32 : nativeint -> int32 = "%nativeint_to_int32"
external of_string : string -> nativeint = "nativeint_of_string"
external format : string -> nativeint -> string = "integer_format"

let size = 64
let zero = 0n
let one = 1n
let minus_one = -1n
let max_int = 0x7fff_ffff_ffff_ffffn
let min_int = -0x8000_0000_0000_0000n
let succ n = add n 1n
let pred n = sub n 1n
let abs n = if n < 0n then neg n else n
let lognot n = logxor n (-1n)
let compare (a : t) b = compare a b
let equal (a : t) b = a = b
let min (a : t) b = if a <= b then a else b
let max (a : t) b = if a >= b then a else b
let to_string n = format "%d" n
let of_string_opt s = match of_string s with n -> Some n | exception Failure _ -> None
let unsigned_compare a b = compare (logxor a min_int) (logxor b min_int)
let unsigned_to_int n = if shift_right_logical n 62 = 0n then Some (to_int n) else None

(* Halving the dividend makes a signed division right to within one (Warren, Hacker's Delight). *)
let unsigned_div a b =
  let estimate = if b < 0n then 0n else shift_left (div (shift_right_logical a 1) b) 1 in
  if unsigned_compare (sub a (mul estimate b)) b < 0 then estimate else succ estimate

let unsigned_rem a b = sub a (mul (unsigned_div a b) b)

(*$ since 5.1 *)
external mix : int -> int -> int -> t -> int = "value_hash"

let seeded_hash seed n = mix 10 100 seed n
let hash n = seeded_hash 0 n
(*$ end *)
