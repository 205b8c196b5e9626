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
  let gaps ~a ?(o = 'c') ~b () = a ^ b ^ String.make 1 o and late = ListLabels.fold_left ~init:true in
  let gap = gaps ~b:(string_of_int (Array.length Sys.argv)) in
  let filled = gap ~o:'z' and total = List.fold_left (fun all c -> all && c = 'a') true in
  ignore (Sys.opaque_identity (one, two, others, late, gap, filled, total))
