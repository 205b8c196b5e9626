type t = int64

%ext *

let zero = 0L
let one = 1L
let minus_one = -1L
let max_int = 0x7fff_ffff_ffff_ffffL
let min_int = -0x8000_0000_0000_0000L
let succ n = add n 1L
let pred n = sub n 1L
let abs n = if n < 0L then neg n else n
let lognot n = logxor n (-1L)
let compare (a : t) b = compare a b
let equal (a : t) b = a = b
let min (a : t) b = if a <= b then a else b
let max (a : t) b = if a >= b then a else b
let to_string n = format "%d" n
let of_string_opt s = match of_string s with n -> Some n | exception Failure _ -> None
let unsigned_compare a b = compare (logxor a min_int) (logxor b min_int)
let unsigned_to_int n = if shift_right_logical n 62 = 0L then Some (to_int n) else None

(* Halving the dividend makes a signed division right to within one (Warren, Hacker's Delight). *)
let unsigned_div a b =
  let estimate = if b < 0L then 0L else shift_left (div (shift_right_logical a 1) b) 1 in
  if unsigned_compare (sub a (mul estimate b)) b < 0 then estimate else succ estimate

let unsigned_rem a b = sub a (mul (unsigned_div a b) b)
