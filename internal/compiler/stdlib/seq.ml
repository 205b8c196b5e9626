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

(*$ since 4.14 *)
(* Consumers *)

let is_empty s = match s () with Cons _ -> false | Nil -> true
let uncons s = match s () with Cons (x, rest) -> Some (x, rest) | Nil -> None
let length s = fold_left (fun n _ -> n + 1) 0 s

let rec fold_from i f acc s =
  match s () with Cons (x, s) -> fold_from (i + 1) f (f acc i x) s | Nil -> acc

let fold_lefti f acc s = fold_from 0 f acc s
let iteri f s = fold_lefti (fun () i x -> f i x) () s

let rec find_map_from i f s =
  match s () with
  | Cons (x, s) -> (match f i x with None -> find_map_from (i + 1) f s | found -> found)
  | Nil -> None

let find_mapi f s = find_map_from 0 f s
let find_map f s = find_mapi (fun _ x -> f x) s
let find_index p s = find_mapi (fun i x -> if p x then Some i else None) s
let find p s = find_mapi (fun _ x -> if p x then Some x else None) s
let rec for_all p s = match s () with Cons (x, s) -> p x && for_all p s | Nil -> true
let rec exists p s = match s () with Cons (x, s) -> p x || exists p s | Nil -> false

(* Two sequences in step. [b] is not asked for an element once [a] has ended. *)

let rec map2 f a b () =
  match a () with
  | Cons (x, a) -> (match b () with Cons (y, b) -> Cons (f x y, map2 f a b) | Nil -> Nil)
  | Nil -> Nil

let zip a b = map2 (fun x y -> (x, y)) a b
let iter2 f a b = iter (fun (x, y) -> f x y) (zip a b)
let fold_left2 f acc a b = fold_left (fun acc (x, y) -> f acc x y) acc (zip a b)
let for_all2 p a b = for_all (fun holds -> holds) (map2 p a b)
let exists2 p a b = exists (fun holds -> holds) (map2 p a b)

let rec compare cmp a b =
  let first = a () in
  let second = b () in
  match first, second with
  | Cons (x, a), Cons (y, b) -> (match cmp x y with 0 -> compare cmp a b | order -> order)
  | Nil, Nil -> 0
  | Nil, Cons _ -> -1
  | Cons _, Nil -> 1

let equal eq a b = compare (fun x y -> if eq x y then 0 else 1) a b = 0

(* Producers *)

let rec ints i () = Cons (i, ints (i + 1))
let rec init_from i n f () = if i < n then Cons (f i, init_from (i + 1) n f) else Nil
let init n f = if n < 0 then invalid_arg "Seq.init" else init_from 0 n f
let rec repeat x () = Cons (x, repeat x)
let rec forever f () = Cons (f (), forever f)

let cycle s () =
  let rec again () = append s again () in
  match s () with Cons (x, rest) -> Cons (x, append rest again) | Nil -> Nil

(* [f x] waits until its result is asked for. *)
let rec iterate f x () = Cons (x, fun () -> iterate f (f x) ())

(* Transformers *)

let mapi f s = map2 f (ints 0) s

let rec scan f acc s () =
  let later () = match s () with Cons (x, s) -> scan f (f acc x) s () | Nil -> Nil in
  Cons (acc, later)

let rec first n s () =
  if n = 0 then Nil else match s () with Cons (x, s) -> Cons (x, first (n - 1) s) | Nil -> Nil

let rec after n s () =
  if n = 0 then s () else match s () with Cons (_, s) -> after (n - 1) s () | Nil -> Nil

let take n s = if n < 0 then invalid_arg "Seq.take" else first n s
let drop n s = if n < 0 then invalid_arg "Seq.drop" else after n s

let rec take_while p s () =
  match s () with Cons (x, s) when p x -> Cons (x, take_while p s) | _ -> Nil

let rec drop_while p s () = match s () with Cons (x, s) when p x -> drop_while p s () | node -> node

let rec group eq s () =
  match s () with
  | Cons (x, s) -> Cons (cons x (take_while (eq x) s), group eq (drop_while (eq x) s))
  | Nil -> Nil

(* The first column is made of the heads of the rows that have not ended. *)
let rec transpose rows () =
  let split_rows = filter_map uncons rows in
  if is_empty split_rows then Nil else Cons (map fst split_rows, transpose (map snd split_rows))

let map_tail f = function Cons (x, rest) -> Cons (x, f rest) | Nil -> Nil

let rec memoize s =
  let node = lazy (map_tail memoize (s ())) in
  fun () -> Lazy.force node

exception Forced_twice

let rec once s =
  let forced = ref false in
  fun () ->
    if !forced then raise Forced_twice;
    forced := true;
    map_tail once (s ())

(* Joining and splitting *)

let rec interleave a b () = match a () with Cons (x, a) -> Cons (x, interleave b a) | Nil -> b ()

(* Each side is held as a node, so that no element is computed twice. *)
let rec merge_nodes cmp left right =
  match left, right with
  | Nil, node | node, Nil -> node
  | Cons (x, a), Cons (y, b) ->
    if cmp x y <= 0 then Cons (x, fun () -> merge_nodes cmp (a ()) right)
    else Cons (y, fun () -> merge_nodes cmp left (b ()))

let sorted_merge cmp a b () =
  let left = a () in
  let right = b () in
  merge_nodes cmp left right

(* A product is a matrix with a row for each element of [a], read along its antidiagonals, which
   are finite. Each pass starts one more row, then takes one element from each row that has been
   started, the latest first. [waiting] holds the rows that this pass has yet to visit, and
   [visited] what is left of the others, in reverse. *)

let rec reverse_onto onto = function [] -> onto | x :: rest -> reverse_onto (x :: onto) rest

let rec next_pass unstarted started () =
  match unstarted (), started with
  | Cons (row, unstarted), _ -> continue_pass unstarted (row :: started) [] ()
  | Nil, [] -> Nil
  | Nil, _ -> continue_pass empty started [] ()

and continue_pass unstarted waiting visited () =
  match waiting with
  | [] -> next_pass unstarted (reverse_onto [] visited) ()
  | row :: waiting ->
    match row () with
    | Cons (x, rest) -> Cons (x, continue_pass unstarted waiting (rest :: visited))
    | Nil -> continue_pass unstarted waiting visited ()

let map_product f a b = next_pass (map (fun x -> map (fun y -> f x y) b) a) []
let product a b = map_product (fun x y -> (x, y)) a b
let unzip s = (map fst s, map snd s)
let split = unzip
let partition p s = (filter p s, filter (fun x -> not (p x)) s)

let partition_map f s =
  (filter_map (fun x -> Either.find_left (f x)) s, filter_map (fun x -> Either.find_right (f x)) s)

(* Dispensers *)

let rec of_dispenser next () =
  match next () with Some x -> Cons (x, of_dispenser next) | None -> Nil

let to_dispenser s =
  let remaining = ref s in
  fun () ->
    match !remaining () with
    | Cons (x, rest) -> remaining := rest; Some x
    | Nil -> None
(*$ end *)
