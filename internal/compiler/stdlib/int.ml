type t = int

%ext *

let zero = 0
let one = 1
let minus_one = -1
let abs = abs
let max_int = max_int
let min_int = min_int
let lognot = lnot
let equal (a : int) b = a = b
let compare (a : int) b = compare a b
let min (a : int) b = if a <= b then a else b
let max (a : int) b = if a >= b then a else b
let to_string = string_of_int
