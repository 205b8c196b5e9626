type 'a t = unit -> 'a node
and +'a node = Nil | Cons of 'a * 'a t

let empty () = Nil
let cons x rest () = Cons (x, rest)
let return x = cons x empty
let rec append a b () = match a () with Cons (x, a) -> Cons (x, append a b) | Nil -> b ()
let rec map f s () = match s () with Cons (x, s) -> Cons (f x, map f s) | Nil -> Nil

let rec filter p s () =
  match s () with
  | Cons (x, s) -> if p x then Cons (x, filter p s) else filter p s ()
  | Nil -> Nil

let rec filter_map f s () =
  match s () with
  | Cons (x, s) -> (match f x with Some y -> Cons (y, filter_map f s) | None -> filter_map f s ())
  | Nil -> Nil

(* The elements of [inner], then those that [f] gives for each element of [outer]. *)
let rec flatten_after inner f outer () =
  match inner () with
  | Cons (x, inner) -> Cons (x, flatten_after inner f outer)
  | Nil -> (match outer () with Cons (x, outer) -> flatten_after (f x) f outer () | Nil -> Nil)

let flat_map f s = flatten_after empty f s
let concat_map = flat_map
let concat s = flat_map (fun inner -> inner) s
let rec fold_left f acc s = match s () with Cons (x, s) -> fold_left f (f acc x) s | Nil -> acc
let rec iter f s = match s () with Cons (x, s) -> f x; iter f s | Nil -> ()

let rec unfold step state () =
  match step state with Some (x, state) -> Cons (x, unfold step state) | None -> Nil
