(* A machine runs one thread, so a plain cell is atomic. *)
type 'a t = 'a ref

let make v = ref v
(*$ since 5.2 *)
let make_contended = make
(*$ end *)
let get cell = !cell
let set cell v = cell := v
let exchange cell v = let old = !cell in cell := v; old
let compare_and_set cell expected v = !cell == expected && (cell := v; true)
let fetch_and_add cell n = exchange cell (!cell + n)
let incr cell = incr cell
let decr cell = decr cell
