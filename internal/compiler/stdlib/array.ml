type 'a t = 'a array

external length : 'a array -> int = "%array_length"
external get : 'a array -> int -> 'a = "%array_safe_get"
external set : 'a array -> int -> 'a -> unit = "%array_safe_set"
external make : int -> 'a -> 'a array = "array_make"
external create : int -> 'a -> 'a array = "array_make"
external create_float : int -> float array = "array_create_float"
external unsafe_get : 'a array -> int -> 'a = "%array_unsafe_get"
external unsafe_set : 'a array -> int -> 'a -> unit = "%array_unsafe_set"
external unsafe_sub : 'a array -> int -> int -> 'a array = "array_sub"
external unsafe_blit : 'a array -> int -> 'a array -> int -> int -> unit = "array_blit"
external unsafe_fill : 'a array -> int -> int -> 'a -> unit = "array_fill"
external join : 'a array list -> 'a array = "array_concat"

module Floatarray = struct
  external create : int -> floatarray = "array_create_float"
  external length : floatarray -> int = "%floatarray_length"
  external get : floatarray -> int -> float = "%floatarray_safe_get"
  external set : floatarray -> int -> float -> unit = "%floatarray_safe_set"
  external unsafe_get : floatarray -> int -> float = "%floatarray_unsafe_get"
  external unsafe_set : floatarray -> int -> float -> unit = "%floatarray_unsafe_set"
end

let make_float n = create_float n

(* The first element decides whether an array is flat, so every builder computes it first. *)
let init n f =
  if n < 0 then invalid_arg "Array.init"
  else if n = 0 then [||]
  else begin
    let a = make n (f 0) in
    for i = 1 to n - 1 do unsafe_set a i (f i) done;
    a
  end

let make_matrix rows columns v =
  (*$ since 5.2 *)
  if columns < 0 then invalid_arg "Array.make_matrix";
  (*$ end *)
  let matrix = make rows [||] in
  for i = 0 to rows - 1 do unsafe_set matrix i (make columns v) done;
  matrix

(*$ since 5.2 *)
let init_matrix rows columns f =
  if columns < 0 then invalid_arg "Array.init_matrix";
  let matrix = make rows [||] in
  for i = 0 to rows - 1 do unsafe_set matrix i (init columns (fun j -> f i j)) done;
  matrix
(*$ end *)

let create_matrix = make_matrix
let outside a pos len = pos < 0 || len < 0 || pos > length a - len
let concat arrays = join arrays
let append a b = join [ a; b ]
let copy a = unsafe_sub a 0 (length a)
let sub a pos len = if outside a pos len then invalid_arg "Array.sub" else unsafe_sub a pos len

let fill a pos len v =
  if outside a pos len then invalid_arg "Array.fill" else unsafe_fill a pos len v

let blit src src_pos dst dst_pos len =
  if outside src src_pos len || outside dst dst_pos len then invalid_arg "Array.blit"
  else unsafe_blit src src_pos dst dst_pos len

let to_list a =
  let l = ref [] in
  for i = length a - 1 downto 0 do l := unsafe_get a i :: !l done;
  !l

let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest

let rec store_list a i step = function
  | [] -> a
  | x :: rest -> unsafe_set a i x; store_list a (i + step) step rest

let of_list = function [] -> [||] | x :: rest -> store_list (make (count 1 rest) x) 1 1 rest

(* Traversals *)

let iter f a = for i = 0 to length a - 1 do f (unsafe_get a i) done
let iteri f a = for i = 0 to length a - 1 do f i (unsafe_get a i) done

let map f a =
  if length a = 0 then [||]
  else begin
    let b = make (length a) (f (unsafe_get a 0)) in
    for i = 1 to length a - 1 do unsafe_set b i (f (unsafe_get a i)) done;
    b
  end

let mapi f a = init (length a) (fun i -> f i (unsafe_get a i))
(*$ since 5.1 *)
let map_inplace f a = for i = 0 to length a - 1 do unsafe_set a i (f (unsafe_get a i)) done
let mapi_inplace f a = for i = 0 to length a - 1 do unsafe_set a i (f i (unsafe_get a i)) done
(*$ end *)

let fold_left f start a =
  let acc = ref start in
  for i = 0 to length a - 1 do acc := f !acc (unsafe_get a i) done;
  !acc

let fold_right f a start =
  let acc = ref start in
  for i = length a - 1 downto 0 do acc := f (unsafe_get a i) !acc done;
  !acc

let fold_left_map f start a =
  let acc = ref start in
  let mapped = map (fun x -> let next, y = f !acc x in acc := next; y) a in
  (!acc, mapped)

let common_length complaint a b = if length a = length b then length a else invalid_arg complaint

let iter2 f a b =
  for i = 0 to common_length "Array.iter2: arrays must have the same length" a b - 1 do
    f (unsafe_get a i) (unsafe_get b i)
  done

let map2 f a b =
  let n = common_length "Array.map2: arrays must have the same length" a b in
  init n (fun i -> f (unsafe_get a i) (unsafe_get b i))

let split a = (map fst a, map snd a)

let combine a b =
  init (common_length "Array.combine" a b) (fun i -> (unsafe_get a i, unsafe_get b i))

(* Searching *)

(* The first index from [i] where [p] gives [wanted], or the length. *)
let rec search p (wanted : bool) a i =
  if i = length a || p (unsafe_get a i) = wanted then i else search p wanted a (i + 1)

let rec search2 p (wanted : bool) a b i =
  if i = length a || p (unsafe_get a i) (unsafe_get b i) = wanted then i
  else search2 p wanted a b (i + 1)

let for_all p a = search p false a 0 = length a
let exists p a = search p true a 0 < length a
let for_all2 p a b = let n = common_length "Array.for_all2" a b in search2 p false a b 0 = n
let exists2 p a b = let n = common_length "Array.exists2" a b in search2 p true a b 0 < n
let mem v a = exists (fun x -> compare x v = 0) a
let memq v a = exists (fun x -> x == v) a

let rec find_map_from i f a =
  if i = length a then None
  else match f (unsafe_get a i) with None -> find_map_from (i + 1) f a | found -> found

let find_map f a = find_map_from 0 f a
let find_opt p a = find_map (fun x -> if p x then Some x else None) a

(*$ since 5.1 *)
let find_index p a =
  let i = search p true a 0 in
  if i < length a then Some i else None

let rec find_mapi_from i f a =
  if i = length a then None
  else match f i (unsafe_get a i) with None -> find_mapi_from (i + 1) f a | found -> found

let find_mapi f a = find_mapi_from 0 f a

(*$ since 5.2 *)
(* The shuffle of Fisher and Yates, from the last element down. *)
let shuffle ~rand a =
  for i = length a - 1 downto 1 do
    let j = rand (i + 1) in
    if j < 0 || j > i then
      invalid_arg
        ("Array.shuffle: 'rand " ^ string_of_int (i + 1) ^ "' returned " ^ string_of_int j
         ^ ", out of expected range [0; " ^ string_of_int i ^ "]");
    let displaced = unsafe_get a i in
    unsafe_set a i (unsafe_get a j);
    unsafe_set a j displaced
  done
(*$ end *)

(* [sort] is not stable, and programs print equal elements in the order where OCaml leaves them:
   that of a bottom-up heap sort on a ternary heap. *)

(* The greatest child of [parent] in a heap of [size] elements, or -1 at a leaf. *)
let greatest_child cmp a size parent =
  let first = (3 * parent) + 1 in
  if first >= size then -1
  else if first + 1 = size then first
  else
    let best =
      if cmp (unsafe_get a first) (unsafe_get a (first + 1)) < 0 then first + 1 else first
    in
    if first + 2 < size && cmp (unsafe_get a best) (unsafe_get a (first + 2)) < 0 then first + 2
    else best

let rec sink cmp a size hole v =
  let child = greatest_child cmp a size hole in
  if child >= 0 && cmp (unsafe_get a child) v > 0 then begin
    unsafe_set a hole (unsafe_get a child);
    sink cmp a size child v
  end
  else unsafe_set a hole v

let rec hole_to_leaf cmp a size hole =
  let child = greatest_child cmp a size hole in
  if child < 0 then hole
  else begin
    unsafe_set a hole (unsafe_get a child);
    hole_to_leaf cmp a size child
  end

let rec lift cmp a hole v =
  let parent = (hole - 1) / 3 in
  if hole > 0 && cmp (unsafe_get a parent) v < 0 then begin
    unsafe_set a hole (unsafe_get a parent);
    lift cmp a parent v
  end
  else unsafe_set a hole v

let sort cmp a =
  let n = length a in
  for parent = ((n + 1) / 3) - 1 downto 0 do sink cmp a n parent (unsafe_get a parent) done;
  for size = n - 1 downto 1 do
    let displaced = unsafe_get a size in
    unsafe_set a size (unsafe_get a 0);
    if size = 1 then unsafe_set a 0 displaced else lift cmp a (hole_to_leaf cmp a size 0) displaced
  done

(* [stable_sort] is a merge sort that moves runs back and forth between the array and a copy.
   It compares in the order that OCaml shows: the later half first, and up to 5 by insertion. *)

let insertion_sort cmp a start stop =
  for i = start + 1 to stop - 1 do
    let v = unsafe_get a i and hole = ref i in
    while !hole > start && cmp (unsafe_get a (!hole - 1)) v > 0 do
      unsafe_set a !hole (unsafe_get a (!hole - 1));
      decr hole
    done;
    unsafe_set a !hole v
  done

let merge_halves cmp src dst start middle stop =
  let left = ref start and right = ref middle in
  for i = start to stop - 1 do
    if !right = stop || (!left < middle && cmp (unsafe_get src !left) (unsafe_get src !right) <= 0)
    then (unsafe_set dst i (unsafe_get src !left); incr left)
    else (unsafe_set dst i (unsafe_get src !right); incr right)
  done

(* Sorts a range of [dst]; on entry [spare] holds the same elements there. *)
let rec sort_range cmp spare dst start stop =
  if stop - start <= 5 then insertion_sort cmp dst start stop
  else begin
    let middle = (start + stop) lsr 1 in
    sort_range cmp dst spare middle stop;
    sort_range cmp dst spare start middle;
    merge_halves cmp spare dst start middle stop
  end

let stable_sort cmp a = sort_range cmp (copy a) a 0 (length a)
let fast_sort = stable_sort

(* Sequences *)

let rec seq_from item a i () =
  if i < length a then Seq.Cons (item i (unsafe_get a i), seq_from item a (i + 1)) else Seq.Nil

let to_seq a = seq_from (fun _ x -> x) a 0
let to_seqi a = seq_from (fun i x -> (i, x)) a 0

let rec drain n reversed seq =
  match seq (), reversed with
  | Seq.Cons (x, rest), _ -> drain (n + 1) (x :: reversed) rest
  | Seq.Nil, [] -> [||]
  | Seq.Nil, last :: _ -> store_list (make n last) (n - 1) (-1) reversed

let of_seq seq = drain 0 [] seq
