(* Chains hang from an array whose length is a power of two, newest binding first. Programs see
   the order of iteration, so the moments of growth and the order within chains are OCaml's. *)

external mix : int -> int -> int -> 'a -> int = "value_hash"
external entropy : unit -> int = "sys_random"
external make_array : int -> 'a -> 'a array = "array_make"
external width : 'a array -> int = "%array_length"

type ('k, 'v) chain =
  | End
  | Link of { mutable key : 'k; mutable value : 'v; mutable next : ('k, 'v) chain }

(* The fields are OCaml's, so that marshalled tables go both ways. [first_width] is negated while a
   traversal may hold links, which growth must then copy. *)
type ('k, 'v) t = {
  mutable count : int;
  mutable chains : ('k, 'v) chain array;
  seed : int;
  mutable first_width : int;
}

external chain_at : ('k, 'v) chain array -> int -> ('k, 'v) chain = "%array_unsafe_get"
external set_chain : ('k, 'v) chain array -> int -> ('k, 'v) chain -> unit = "%array_unsafe_set"

let hash v = mix 10 100 0 v
let seeded_hash seed v = mix 10 100 seed v
let hash_param meaningful total v = mix meaningful total 0 v
let seeded_hash_param meaningful total seed v = mix meaningful total seed v
let randomized = ref false
let randomize () = randomized := true
let is_randomized () = !randomized
let rec width_for n w = if w >= n || w >= 1 lsl 53 then w else width_for n (2 * w)

let with_seed seed n =
  let first_width = width_for n 16 in
  { count = 0; chains = make_array first_width End; seed; first_width }

let new_seed random = if random then entropy () land 0x3fff_ffff else 0
let create ?(random = !randomized) n = with_seed (new_seed random) n
let length t = t.count

let empty_to t w =
  t.count <- 0;
  t.chains <- make_array w End

let clear t =
  if t.count > 0 then begin
    t.count <- 0;
    for i = 0 to width t.chains - 1 do set_chain t.chains i End done
  end

let reset t =
  let first_width = abs t.first_width in
  if width t.chains = first_width then clear t else empty_to t first_width

let rec reversed_copy onto = function
  | End -> onto
  | Link l -> reversed_copy (Link { key = l.key; value = l.value; next = onto }) l.next

let rec reverse onto = function
  | End -> onto
  | Link l as link ->
    let rest = l.next in
    l.next <- onto;
    reverse link rest

let copy t =
  let chains = make_array (width t.chains) End in
  for i = 0 to width chains - 1 do
    set_chain chains i (reverse End (reversed_copy End (chain_at t.chains i)))
  done;
  { t with chains; first_width = abs t.first_width }

(* Pushes each link of a reversed chain on its chain in [chains], which restores their order. *)
let rec scatter hash seed chains = function
  | End -> ()
  | Link l as link ->
    let rest = l.next and i = hash seed l.key land (width chains - 1) in
    l.next <- chain_at chains i;
    set_chain chains i link;
    scatter hash seed chains rest

let grow hash t =
  let old = t.chains in
  let chains = make_array (2 * width old) End in
  for i = 0 to width old - 1 do
    let chain = chain_at old i in
    let reversed = if t.first_width < 0 then reversed_copy End chain else reverse End chain in
    scatter hash t.seed chains reversed
  done;
  t.chains <- chains

let rebuild ?(random = !randomized) t =
  let rebuilt = with_seed (if random then new_seed true else t.seed) (width t.chains) in
  for i = width t.chains - 1 downto 0 do
    scatter seeded_hash rebuilt.seed rebuilt.chains (reversed_copy End (chain_at t.chains i))
  done;
  { rebuilt with count = t.count; first_width = abs t.first_width }

let push hash t i key value =
  let chains = t.chains in
  set_chain chains i (Link { key; value; next = chain_at chains i });
  t.count <- t.count + 1;
  if t.count > 2 * width chains then grow hash t

(* Takes the first link of [chain] out of chain [i], where [before] precedes it. *)
let unlink t i before chain =
  match chain with
  | End -> ()
  | Link l ->
    t.count <- t.count - 1;
    match before with End -> set_chain t.chains i l.next | Link b -> b.next <- l.next

let rec link_before target before chain =
  match chain with
  | Link l when chain != target -> link_before target chain l.next
  | _ -> before

(* The operations below take the link that a search found, or [End]. *)

let value_of = function Link l -> l.value | End -> raise Not_found
let value_opt = function Link l -> Some l.value | End -> None

let remove_found t i link =
  if link != End then unlink t i (link_before link End (chain_at t.chains i)) link

let replace_found hash t i key value = function
  | Link l -> l.key <- key; l.value <- value
  | End -> push hash t i key value

let rec all_values search key chain =
  match search key chain with End -> [] | Link l -> l.value :: all_values search key l.next
(*$ since 5.1 *)
[@@tail_mod_cons]
(*$ end *)

(* Traversals *)

let rec iter_chain f = function
  | End -> ()
  | Link { key; value; next } -> f key value; iter_chain f next

let rec fold_chain f acc = function
  | End -> acc
  | Link { key; value; next } -> fold_chain f (f key value acc) next

(* Returns what [end_walk] needs. After an exception the table stays marked, which only costs time. *)
let begin_walk t =
  let before = t.first_width in
  t.first_width <- - abs before;
  before

let end_walk t before = t.first_width <- before

let iter f t =
  let chains = t.chains in
  let before = begin_walk t in
  for i = 0 to width chains - 1 do iter_chain f (chain_at chains i) done;
  end_walk t before

let fold f t start =
  let chains = t.chains and acc = ref start in
  let before = begin_walk t in
  for i = 0 to width chains - 1 do acc := fold_chain f !acc (chain_at chains i) done;
  end_walk t before;
  !acc

let rec filter_chain f t i before = function
  | End -> ()
  | Link l as link ->
    match f l.key l.value with
    | Some value -> l.value <- value; filter_chain f t i link l.next
    | None -> unlink t i before link; filter_chain f t i before l.next

let filter_map_inplace f t =
  let before = begin_walk t in
  for i = 0 to width t.chains - 1 do filter_chain f t i End t.chains.(i) done;
  end_walk t before

let rec seq_from item chains i chain () =
  match chain with
  | Link l -> Seq.Cons (item l.key l.value, seq_from item chains i l.next)
  | End -> if i = width chains then Seq.Nil else seq_from item chains (i + 1) (chain_at chains i) ()

let to_seq t = seq_from (fun key value -> (key, value)) t.chains 0 End
let to_seq_keys t = seq_from (fun key _ -> key) t.chains 0 End
let to_seq_values t = seq_from (fun _ value -> value) t.chains 0 End

let rec store_seq store t seq =
  match seq () with
  | Seq.Nil -> ()
  | Seq.Cons ((key, value), rest) -> store t key value; store_seq store t rest

type statistics = {
  num_bindings : int;
  num_buckets : int;
  max_bucket_length : int;
  bucket_histogram : int array;
}

let stats t =
  let chain_length i = fold_chain (fun _ _ n -> n + 1) 0 (chain_at t.chains i) in
  let num_buckets = width t.chains and longest = ref 0 in
  for i = 0 to num_buckets - 1 do longest := max !longest (chain_length i) done;
  let histogram = make_array (!longest + 1) 0 in
  for i = 0 to num_buckets - 1 do
    let n = chain_length i in
    histogram.(n) <- histogram.(n) + 1
  done;
  { num_bindings = t.count; num_buckets; max_bucket_length = !longest;
    bucket_histogram = histogram }

(* Tables with a key's own equality and hash *)

module type HashedType = sig
  type t

  val equal : t -> t -> bool
  val hash : t -> int
end

module type S = sig
  type key
  type !'a t

  val create : int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : _ t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module type SeededHashedType = sig
  type t

  val equal : t -> t -> bool
  (*$ until 4.13 *)
  val hash : int -> t -> int
  (*$ since 5.0 *)
  val seeded_hash : int -> t -> int
  (*$ end *)
end

module type SeededS = sig
  type key
  type !'a t

  val create : ?random:bool -> int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : _ t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module MakeSeeded (H : SeededHashedType) = struct
  type key = H.t
  type nonrec 'a t = (key, 'a) t

  (*$ until 4.13 *)
  let key_hash = H.hash
  (*$ since 5.0 *)
  let key_hash = H.seeded_hash
  (*$ end *)

  let rec search key = function
    | Link l when not (H.equal l.key key) -> search key l.next
    | link -> link

  let index t key = let h = key_hash t.seed key in h land (width t.chains - 1)
  let lookup t key = let i = index t key in search key (chain_at t.chains i)
  let add t key value = push key_hash t (index t key) key value
  let find t key = value_of (lookup t key)
  let find_opt t key = value_opt (lookup t key)
  let find_all t key = let i = index t key in all_values search key (chain_at t.chains i)
  let mem t key = lookup t key != End
  let remove t key = let i = index t key in remove_found t i (search key (chain_at t.chains i))

  let replace t key value =
    let i = index t key in
    replace_found key_hash t i key value (search key (chain_at t.chains i))

  let add_seq t seq = store_seq add t seq
  let replace_seq t seq = store_seq replace t seq
  let of_seq seq = let t = create 16 in replace_seq t seq; t
  let create = create
  let clear = clear
  let reset = reset
  let copy = copy
  let iter = iter
  let filter_map_inplace = filter_map_inplace
  let fold = fold
  let length = length
  let stats = stats
  let to_seq = to_seq
  let to_seq_keys = to_seq_keys
  let to_seq_values = to_seq_values
end

module Make (H : HashedType) = struct
  include MakeSeeded (struct
      type t = H.t

      let equal = H.equal
      (*$ until 4.13 *)
      let hash _ key = H.hash key
      (*$ since 5.0 *)
      let seeded_hash _ key = H.hash key
      (*$ end *)
    end)

  let create n = with_seed 0 n
end

(* Tables with the structural comparison and hash *)

let rec search key = function
  | Link l when compare l.key key <> 0 -> search key l.next
  | link -> link

let index t key = mix 10 100 t.seed key land (width t.chains - 1)
let lookup t key = search key (chain_at t.chains (index t key))
let add t key value = push seeded_hash t (index t key) key value
let find t key = value_of (lookup t key)
let find_opt t key = value_opt (lookup t key)
let find_all t key = all_values search key (chain_at t.chains (index t key))
let mem t key = lookup t key != End
let remove t key = let i = index t key in remove_found t i (search key (chain_at t.chains i))

let replace t key value =
  let i = index t key in
  replace_found seeded_hash t i key value (search key (chain_at t.chains i))

let add_seq t seq = store_seq add t seq
let replace_seq t seq = store_seq replace t seq
let of_seq seq = let t = create 16 in replace_seq t seq; t
