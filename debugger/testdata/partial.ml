type suit = Hearts | Spades
let deal suit (name : string) count = if suit = Hearts then name else string_of_int count
let pair (a, b) c = a + b + c
let label ~first ~second = first ^ second
let twice f x = f (f x)
class adder = object method add (flag : bool) n = if flag then n + 1 else n end

let () =
  let one = deal Spades in
  let two = one "ann" in
  let others = (pair (1, 2), label ~second:"b", List.map succ, twice not, (new adder)#add true, ( + ) 1, Printf.sprintf "%d %d" 1) in
  ignore (Sys.opaque_identity (one, two, others))
