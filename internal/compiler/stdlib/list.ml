type 'a t = 'a list = [] | ( :: ) of 'a * 'a list

let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest
let length l = count 0 l
(*$ since 5.1 *)
let is_empty = function [] -> true | _ :: _ -> false
(*$ end *)

let rec compare_lengths a b =
  match a, b with
  | _ :: a, _ :: b -> compare_lengths a b
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1

let rec compare_length_with l n =
  match l with
  | [] -> compare 0 n
  | _ :: rest -> if n > 0 then compare_length_with rest (n - 1) else 1

let cons x l = x :: l
let hd = function x :: _ -> x | [] -> failwith "hd"
let tl = function _ :: rest -> rest | [] -> failwith "tl"
let rec skip n l = match l with _ :: rest when n > 0 -> skip (n - 1) rest | _ -> l
let from_index l n = if n < 0 then invalid_arg "List.nth" else skip n l
let nth l n = match from_index l n with x :: _ -> x | [] -> failwith "nth"
let nth_opt l n = match from_index l n with x :: _ -> Some x | [] -> None
let rec rev_append l onto = match l with [] -> onto | x :: rest -> rev_append rest (x :: onto)
let rev l = rev_append l []
let append = ( @ )

let rec init_onto made i n f = if i = n then rev made else init_onto (f i :: made) (i + 1) n f
let init n f = if n < 0 then invalid_arg "List.init" else init_onto [] 0 n f

let rec concat = function [] -> [] | [ last ] -> last | l :: rest -> l @ concat rest
let flatten = concat

let rec equal eq a b =
  match a, b with
  | x :: a, y :: b -> eq x y && equal eq a b
  | [], [] -> true
  | _ -> false

(* Traversals *)

let rec iter f = function [] -> () | x :: rest -> f x; iter f rest
let rec iter_from i f = function [] -> () | x :: rest -> f i x; iter_from (i + 1) f rest
let iteri f l = iter_from 0 f l

(* Two elements a call halve both the calls and the stack. *)
let rec map f = function
  | [] -> []
  | [ a ] -> [ f a ]
  | a :: b :: rest ->
    let a = f a in
    let b = f b in
    a :: b :: map f rest
(*$ since 5.1 *)
[@@tail_mod_cons]
(*$ end *)

let rec map_from i f = function
  | [] -> []
  | x :: rest -> let y = f i x in y :: map_from (i + 1) f rest
(*$ since 5.1 *)
[@@tail_mod_cons]
(*$ end *)

let mapi f l = map_from 0 f l
let rec map_onto made f = function [] -> made | x :: rest -> map_onto (f x :: made) f rest
let rev_map f l = map_onto [] f l
let rec fold_left f acc = function [] -> acc | x :: rest -> fold_left f (f acc x) rest
let rec fold_right f l acc = match l with [] -> acc | x :: rest -> f x (fold_right f rest acc)

let rec filter_map_onto made f = function
  | [] -> rev made
  | x :: rest -> filter_map_onto (match f x with Some y -> y :: made | None -> made) f rest

let filter_map f l = filter_map_onto [] f l

let rec concat_map_onto made f = function
  | [] -> rev made
  | x :: rest -> concat_map_onto (rev_append (f x) made) f rest

let concat_map f l = concat_map_onto [] f l

let rec fold_map_onto made f acc = function
  | [] -> (acc, rev made)
  | x :: rest -> let acc, y = f acc x in fold_map_onto (y :: made) f acc rest

let fold_left_map f acc l = fold_map_onto [] f acc l

(* Traversals of two lists *)

let both_ended name a b = match a, b with [], [] -> () | _ -> invalid_arg name

let rec iter2 f a b =
  match a, b with
  | x :: a, y :: b -> f x y; iter2 f a b
  | _ -> both_ended "List.iter2" a b

let rec map2 f a b =
  match a, b with
  | x :: a, y :: b -> let z = f x y in z :: map2 f a b
  | _ -> both_ended "List.map2" a b; []
(*$ since 5.1 *)
[@@tail_mod_cons]
(*$ end *)

let rec map2_onto made f a b =
  match a, b with
  | x :: a, y :: b -> map2_onto (f x y :: made) f a b
  | _ -> both_ended "List.rev_map2" a b; made

let rev_map2 f a b = map2_onto [] f a b

let rec fold_left2 f acc a b =
  match a, b with
  | x :: a, y :: b -> fold_left2 f (f acc x y) a b
  | _ -> both_ended "List.fold_left2" a b; acc

let rec fold_right2 f a b acc =
  match a, b with
  | x :: a, y :: b -> f x y (fold_right2 f a b acc)
  | _ -> both_ended "List.fold_right2" a b; acc

let rec for_all2 p a b =
  match a, b with
  | x :: a, y :: b -> p x y && for_all2 p a b
  | _ -> both_ended "List.for_all2" a b; true

let rec exists2 p a b =
  match a, b with
  | x :: a, y :: b -> p x y || exists2 p a b
  | _ -> both_ended "List.exists2" a b; false

let rec combine a b =
  match a, b with
  | x :: a, y :: b -> (x, y) :: combine a b
  | _ -> both_ended "List.combine" a b; []

let rec unzip_onto xs ys = function
  | [] -> (rev xs, rev ys)
  | (x, y) :: rest -> unzip_onto (x :: xs) (y :: ys) rest

let split l = unzip_onto [] [] l

(* Searching *)

let rec for_all p = function [] -> true | x :: rest -> p x && for_all p rest
let rec exists p = function [] -> false | x :: rest -> p x || exists p rest
let rec mem v = function [] -> false | x :: rest -> compare x v = 0 || mem v rest
let rec memq v = function [] -> false | x :: rest -> x == v || memq v rest
let rec find p = function [] -> raise Not_found | x :: rest -> if p x then x else find p rest
let rec find_opt p = function [] -> None | x :: rest -> if p x then Some x else find_opt p rest

let rec find_map f = function
  | [] -> None
  | x :: rest -> (match f x with None -> find_map f rest | found -> found)

(*$ since 5.1 *)
let rec index_from i p = function
  | [] -> None
  | x :: rest -> if p x then Some i else index_from (i + 1) p rest

let find_index p l = index_from 0 p l

let rec find_map_from i f = function
  | [] -> None
  | x :: rest -> (match f i x with None -> find_map_from (i + 1) f rest | found -> found)

let find_mapi f l = find_map_from 0 f l
(*$ end *)

let rec filter_onto kept p = function
  | [] -> rev kept
  | x :: rest -> filter_onto (if p x then x :: kept else kept) p rest

let filter p l = filter_onto [] p l
let find_all = filter

let rec filteri_onto kept i p = function
  | [] -> rev kept
  | x :: rest -> filteri_onto (if p i x then x :: kept else kept) (i + 1) p rest

let filteri p l = filteri_onto [] 0 p l

let rec partition_onto kept others p = function
  | [] -> (rev kept, rev others)
  | x :: rest ->
    if p x then partition_onto (x :: kept) others p rest
    else partition_onto kept (x :: others) p rest

let partition p l = partition_onto [] [] p l

let rec separate_onto lefts rights f = function
  | [] -> (rev lefts, rev rights)
  | x :: rest ->
    match f x with
    | Either.Left y -> separate_onto (y :: lefts) rights f rest
    | Either.Right y -> separate_onto lefts (y :: rights) f rest

let partition_map f l = separate_onto [] [] f l

(*$ since 5.3 *)
(* Prefixes and suffixes *)

let rec take_onto taken n = function
  | x :: rest when n > 0 -> take_onto (x :: taken) (n - 1) rest
  | _ -> rev taken

let take n l = if n < 0 then invalid_arg "List.take" else take_onto [] n l
let drop n l = if n < 0 then invalid_arg "List.drop" else skip n l

let rec take_while_onto taken p = function
  | x :: rest when p x -> take_while_onto (x :: taken) p rest
  | _ -> rev taken

let take_while p l = take_while_onto [] p l
let rec drop_while p = function x :: rest when p x -> drop_while p rest | suffix -> suffix
(*$ end *)

(* Association lists: each search finds the suffix that starts at the key. *)

let rec from_key key = function
  | (k, _) :: rest when compare k key <> 0 -> from_key key rest
  | suffix -> suffix

let rec from_same_key key = function
  | (k, _) :: rest when k != key -> from_same_key key rest
  | suffix -> suffix

let first_value = function (_, v) :: _ -> v | [] -> raise Not_found
let first_value_opt = function (_, v) :: _ -> Some v | [] -> None
let assoc key l = first_value (from_key key l)
let assoc_opt key l = first_value_opt (from_key key l)
let assq key l = first_value (from_same_key key l)
let assq_opt key l = first_value_opt (from_same_key key l)
let mem_assoc key l = from_key key l != []
let mem_assq key l = from_same_key key l != []

let rec without_cell cell l =
  match l with
  | [] -> []
  | x :: rest -> if l == cell then rest else x :: without_cell cell rest

let remove_assoc key l = without_cell (from_key key l) l
let remove_assq key l = without_cell (from_same_key key l) l

(* Sorting. A merge onto an accumulator reverses its runs, so the levels of the merge sort
   alternate between rising and falling runs. [x :: a] holds the earlier elements. The comparisons,
   and so the duplicates that [sort_uniq] keeps, are those that OCaml shows. *)

let rec merge_rising cmp x a y b onto =
  if cmp x y <= 0 then
    match a with
    | next :: a -> merge_rising cmp next a y b (x :: onto)
    | [] -> rev_append b (y :: x :: onto)
  else
    match b with
    | next :: b -> merge_rising cmp x a next b (y :: onto)
    | [] -> rev_append a (x :: y :: onto)

let rec merge_falling cmp x a y b onto =
  if cmp x y > 0 then
    match a with
    | next :: a -> merge_falling cmp next a y b (x :: onto)
    | [] -> rev_append b (y :: x :: onto)
  else
    match b with
    | next :: b -> merge_falling cmp x a next b (y :: onto)
    | [] -> rev_append a (x :: y :: onto)

(* Whether an earlier element stands before a later one in a run, given their comparison. *)
let stays_first rising order = (order <= 0) = rising

(* Inserts a later element in a run of two, from the end. *)
let run_of_three cmp rising first second z =
  if stays_first rising (cmp second z) then [ first; second; z ]
  else if stays_first rising (cmp first z) then [ first; z; second ]
  else [ z; first; second ]

(* Takes [n] elements, at least two, from [input] and returns them as one run. *)
let rec take_run cmp rising n input =
  match !input with
  | x :: y :: rest when n = 2 ->
    input := rest;
    if stays_first rising (cmp x y) then [ x; y ] else [ y; x ]
  | x :: y :: z :: rest when n = 3 ->
    input := rest;
    if stays_first rising (cmp x y) then run_of_three cmp rising x y z
    else run_of_three cmp rising y x z
  | _ ->
    let earlier = take_run cmp (not rising) (n lsr 1) input in
    let later = take_run cmp (not rising) (n - (n lsr 1)) input in
    match earlier, later with
    | x :: a, y :: b -> if rising then merge_falling cmp x a y b [] else merge_rising cmp x a y b []
    | _ -> assert false

let stable_sort cmp l = match l with [] | [ _ ] -> l | _ -> take_run cmp true (length l) (ref l)
let sort = stable_sort
let fast_sort = stable_sort

(* [sort_uniq] is the same sort on runs without duplicates. Of two equal elements it keeps the
   earlier, unless they are the first two of a run of three. *)

let rec merge_distinct cmp rising earlier later onto =
  match earlier, later with
  | [], rest | rest, [] -> rev_append rest onto
  | x :: a, y :: b ->
    let order = cmp x y in
    if order = 0 then merge_distinct cmp rising a b (x :: onto)
    else if stays_first rising order then merge_distinct cmp rising a later (x :: onto)
    else merge_distinct cmp rising earlier b (y :: onto)

let distinct_pair cmp rising x y =
  let order = cmp x y in
  if order = 0 then [ x ] else if stays_first rising order then [ x; y ] else [ y; x ]

let distinct_triple cmp rising x y z =
  match distinct_pair cmp rising x y with
  | [ first; second ] as pair ->
    let order = cmp second z in
    if order = 0 then pair
    else if stays_first rising order then [ first; second; z ]
    else distinct_pair cmp rising first z @ [ second ]
  | _ -> distinct_pair cmp rising y z

let rec take_distinct cmp rising n input =
  match !input with
  | x :: y :: rest when n = 2 -> input := rest; distinct_pair cmp rising x y
  | x :: y :: z :: rest when n = 3 -> input := rest; distinct_triple cmp rising x y z
  | _ ->
    let earlier = take_distinct cmp (not rising) (n lsr 1) input in
    let later = take_distinct cmp (not rising) (n - (n lsr 1)) input in
    merge_distinct cmp (not rising) earlier later []

let sort_uniq cmp l = match l with [] | [ _ ] -> l | _ -> take_distinct cmp true (length l) (ref l)

let merge cmp a b =
  match a, b with
  | [], l | l, [] -> l
  | x :: a, y :: b -> rev (merge_rising cmp x a y b [])

(* Sequences *)

let rec to_seq l () = match l with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, to_seq rest)

let rec drain_onto made seq =
  match seq () with Seq.Nil -> rev made | Seq.Cons (x, rest) -> drain_onto (x :: made) rest

let of_seq seq = drain_onto [] seq

let rec compare cmp a b =
  match a, b with
  | x :: a, y :: b -> (match cmp x y with 0 -> compare cmp a b | order -> order)
  | _ -> compare_lengths a b
