exception Empty
type t = Cart of int
let total (Cart n) = if n = 0 then raise Empty else n * Price.each
