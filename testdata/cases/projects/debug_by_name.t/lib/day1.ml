let base = 3
let solve n =
  n + base
module F (X : sig val k : int end) = struct let f n = n + X.k end
module A = F (struct let k = 1 end)
module B = F (struct let k = 2 end)
