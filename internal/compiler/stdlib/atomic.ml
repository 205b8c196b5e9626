(* Threads switch only where a function starts or a loop turns, and these functions call no other. *)
type 'a t = 'a ref

let make v = ref v
(*$ since 5.2 *)
let make_contended = make
(*$ end *)
let get cell = !cell
let set cell v = cell := v
let exchange cell v = let old = !cell in cell := v; old
let compare_and_set cell expected v = !cell == expected && (cell := v; true)
let fetch_and_add cell n = let old = !cell in cell := old + n; old
let incr cell = incr cell
let decr cell = decr cell
