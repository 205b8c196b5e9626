module Make (X : sig type t end) = struct
  type box = Box of X.t
  let wrap x = Box x
end
module Chars = Make (struct type t = char end)
let half x = x /. 2.
let is_small x = x < 1.
let () =
  ignore (is_small (half 1.));
  ignore (Chars.wrap 'a')
