(*$ since 5.2 *)
(* The elements are the first [length] of [slots]. The other slots are vacant: they hold an integer,
   so that nothing is kept alive by having been an element. [slots] is always made from that
   integer, so it is never a flat array, even of floats.

   A callback may change the array, so a slot is read only just after [length] has been checked.
   The capacities and the messages are those that OCaml shows. *)

type 'a t = { mutable length : int; mutable slots : 'a array }

external vacant : unit -> 'a = "%identity"

let number = string_of_int
let refuse name complaint = invalid_arg ("Dynarray." ^ name ^ ": " ^ complaint)

let check_size name what n =
  if n < 0 then refuse name ("negative " ^ what ^ " " ^ number n ^ " requested")

let vacant_slots n = Array.make n (vacant ())
let create () = { length = 0; slots = [||] }
let length a = a.length
let is_empty a = a.length = 0
let capacity a = Array.length a.slots

let init n f =
  check_size "init" "length" n;
  let slots = vacant_slots n in
  for i = 0 to n - 1 do Array.unsafe_set slots i (f i) done;
  { length = n; slots }

let make n x =
  check_size "make" "length" n;
  init n (fun _ -> x)

let copy a = { length = a.length; slots = Array.sub a.slots 0 a.length }

(* Elements *)

let refuse_index name a i =
  let range = if is_empty a then "empty dynarray" else "0.." ^ number (a.length - 1) in
  refuse name ("index " ^ number i ^ " out of bounds (" ^ range ^ ")")

let get a i =
  let x = a.slots.(i) in
  if i < a.length then x else refuse_index "get" a i

let set a i x = if i < a.length then a.slots.(i) <- x else refuse_index "set" a i
let get_last a = if is_empty a then refuse "get_last" "empty array" else a.slots.(a.length - 1)
let find_last a = if is_empty a then None else Some (get_last a)

(* Capacity *)

let set_capacity a n =
  check_size "set_capacity" "capacity" n;
  if n <> capacity a then begin
    let slots = vacant_slots n in
    a.length <- Int.min a.length n;
    Array.blit a.slots 0 slots 0 a.length;
    a.slots <- slots
  end

(* Small arrays double, and large ones grow by half. *)
let next_capacity n = Int.max 8 (if n <= 512 then 2 * n else n + (n / 2))

let ensure_capacity a n =
  check_size "ensure_capacity" "capacity" n;
  if n > Sys.max_array_length then
    refuse "ensure_capacity"
      ("cannot grow to requested length " ^ number n ^ " (max_array_length is "
       ^ number Sys.max_array_length ^ ")");
  if n > capacity a then set_capacity a (Int.max n (next_capacity (capacity a)))

let ensure_extra_capacity a n = ensure_capacity a (a.length + n)
let fit_capacity a = set_capacity a a.length
let reset a = set_capacity a 0

(* Removing *)

let truncate a n =
  check_size "truncate" "length" n;
  if n < a.length then begin
    Array.fill a.slots n (a.length - n) (vacant ());
    a.length <- n
  end

let clear a = truncate a 0

let pop_last a =
  if is_empty a then raise Not_found;
  let last = a.length - 1 in
  let x = a.slots.(last) in
  a.slots.(last) <- vacant ();
  a.length <- last;
  x

let pop_last_opt a = if is_empty a then None else Some (pop_last a)
let remove_last a = if not (is_empty a) then ignore (pop_last a)

(* Traversals. [n] is the length when the traversal began. *)

let check_length name a n =
  if a.length <> n then
    refuse name
      ("a length change from " ^ number n ^ " to " ^ number a.length ^ " occurred during iteration")

let refuse_missing i n =
  invalid_arg
    ("Invalid dynarray (unsynchronized concurrent length change): missing element at position "
     ^ number i ^ " < length " ^ number n)

let element a i n = if i < a.length then a.slots.(i) else refuse_missing i n

let visit name f a =
  let n = a.length in
  for i = 0 to n - 1 do f i (element a i n) done;
  check_length name a n

let iter f a = visit "iter" (fun _ x -> f x) a
let iteri f a = visit "iteri" f a

let transform name f a =
  let n = a.length in
  let images = init n (fun i -> f i (element a i n)) in
  check_length name a n;
  images

let map f a = transform "map" (fun _ x -> f x) a
let mapi f a = transform "mapi" f a

let fold_left f start a =
  let n = a.length and acc = ref start in
  for i = 0 to n - 1 do acc := f !acc (element a i n) done;
  check_length "fold_left" a n;
  !acc

let fold_right f a start =
  let n = a.length and acc = ref start in
  for i = n - 1 downto 0 do acc := f (element a i n) !acc done;
  check_length "fold_right" a n;
  !acc

(* Adding *)

let add_last a x =
  let n = a.length in
  if n = capacity a then ensure_extra_capacity a 1;
  a.slots.(n) <- x;
  a.length <- n + 1

let append_iter a iter container = iter (add_last a) container
let append_list a l = append_iter a List.iter l
let append_seq a seq = append_iter a Seq.iter seq

let append_array a more =
  ensure_extra_capacity a (Array.length more);
  append_iter a Array.iter more

let append a more =
  ensure_extra_capacity a more.length;
  visit "append" (fun _ x -> add_last a x) more

let refuse_region side a pos len =
  refuse "blit"
    ("invalid " ^ side ^ " region (" ^ number pos ^ ".." ^ number (pos + len) ^ ") in " ^ side
     ^ " dynarray of length " ^ number a.length)

let blit ~src ~src_pos ~dst ~dst_pos ~len =
  if len < 0 then refuse "blit" ("invalid blit length (" ^ number len ^ ")");
  if src_pos < 0 || src_pos > src.length - len then refuse_region "source" src src_pos len;
  if dst_pos < 0 || dst_pos > dst.length then refuse_region "target" dst dst_pos len;
  ensure_capacity dst (dst_pos + len);
  Array.blit src.slots src_pos dst.slots dst_pos len;
  dst.length <- Int.max dst.length (dst_pos + len)

let filter p a =
  let kept = create () in
  visit "filter" (fun _ x -> if p x then add_last kept x) a;
  kept

let filter_map f a =
  let kept = create () in
  visit "filter_map" (fun _ x -> Option.iter (add_last kept) (f x)) a;
  kept

(* Searching and comparing *)

let search name f a =
  let n = a.length in
  let rec from i =
    if i = n then None else match f i (element a i n) with None -> from (i + 1) | found -> found
  in
  let found = from 0 in
  check_length name a n;
  found

let find_mapi f a = search "find_mapi" f a
let find_map f a = search "find_map" (fun _ x -> f x) a
let find_opt p a = search "find_opt" (fun _ x -> if p x then Some x else None) a
let find_index p a = search "find_index" (fun i x -> if p x then Some i else None) a
let has name p a = Option.is_some (search name (fun _ x -> if p x then Some () else None) a)
let exists p a = has "exists" p a
let for_all p a = not (has "for_all" (fun x -> not (p x)) a)
let mem v a = has "mem" (fun x -> compare x v = 0) a
let memq v a = has "memq" (fun x -> x == v) a

let order name cmp a b =
  let n = a.length in
  let difference i x = match cmp x (element b i n) with 0 -> None | order -> Some order in
  if n <> b.length then n - b.length
  else begin
    let first_difference = search name difference a in
    check_length name b n;
    Option.value first_difference ~default:0
  end

let compare cmp a b = order "compare" cmp a b
let equal eq a b = order "equal" (fun x y -> if eq x y then 0 else 1) a b = 0

(* Conversions *)

let of_array items = init (Array.length items) (fun i -> items.(i))
let to_array a = Array.init a.length (fun i -> get a i)
let of_list l = of_array (Array.of_list l)
let to_list a = fold_right List.cons a []

let of_seq seq =
  let a = create () in
  append_seq a seq;
  a

let rec checked_seq name a n i step () =
  check_length name a n;
  if i < 0 || i = n then Seq.Nil else Seq.Cons (get a i, checked_seq name a n (i + step) step)

let to_seq a = checked_seq "to_seq" a a.length 0 1
let to_seq_rev a = checked_seq "to_seq_rev" a a.length (a.length - 1) (-1)
let rec rising a i () = if i < a.length then Seq.Cons (get a i, rising a (i + 1)) else Seq.Nil

let rec falling a highest () =
  let i = Int.min highest (a.length - 1) in
  if i < 0 then Seq.Nil else Seq.Cons (get a i, falling a (i - 1))

let to_seq_reentrant a = rising a 0
let to_seq_rev_reentrant a = falling a (a.length - 1)
