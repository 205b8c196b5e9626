module type OrderedType = sig
  type t

  val compare : t -> t -> int
end

module type S = sig
  type key
  type !+'a t

  val empty : 'a t
  val is_empty : 'a t -> bool
  val mem : key -> 'a t -> bool
  val add : key -> 'a -> 'a t -> 'a t
  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
  val singleton : key -> 'a -> 'a t
  val remove : key -> 'a t -> 'a t
  val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  val exists : (key -> 'a -> bool) -> 'a t -> bool
  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
  val cardinal : 'a t -> int
  val bindings : 'a t -> (key * 'a) list
  (*$ since 5.1 *)
  val to_list : 'a t -> (key * 'a) list
  val of_list : (key * 'a) list -> 'a t
  val add_to_list : key -> 'a -> 'a list t -> 'a list t
  (*$ end *)
  val min_binding : 'a t -> (key * 'a)
  val min_binding_opt : 'a t -> (key * 'a) option
  val max_binding : 'a t -> (key * 'a)
  val max_binding_opt : 'a t -> (key * 'a) option
  val choose : 'a t -> (key * 'a)
  val choose_opt : 'a t -> (key * 'a) option
  val split : key -> 'a t -> 'a t * 'a option * 'a t
  val find : key -> 'a t -> 'a
  val find_opt : key -> 'a t -> 'a option
  val find_first : (key -> bool) -> 'a t -> key * 'a
  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val find_last : (key -> bool) -> 'a t -> key * 'a
  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val map : ('a -> 'b) -> 'a t -> 'b t
  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  val of_seq : (key * 'a) Seq.t -> 'a t
end

(* Height-balanced trees, after Adelson-Velsky and Landis, "An algorithm for the organization of
   information", but the heights of two siblings may differ by [slack]. Whole maps are combined by
   [split] and [link], as in Blelloch, Ferizovic and Sun, "Just join for parallel ordered sets".

   Programs can see a tree: through [=], [Hashtbl.hash], and the calls of their own functions. So
   the fields, the shapes and the order of calls are those that OCaml shows, even where others would
   be as good; testdata/cases/library/tree_shapes.ml checks them.

   What needs no comparison is here, outside the functor. *)
module Tree = struct
  type ('k, 'v) tree =
    | Leaf
    | Fork of { left : ('k, 'v) tree; key : 'k; value : 'v; right : ('k, 'v) tree; height : int }

  let slack = 2
  let height = function Leaf -> 0 | Fork n -> n.height

  let fork left key value right =
    let on_left = match left with Leaf -> 0 | Fork n -> n.height in
    let on_right = match right with Leaf -> 0 | Fork n -> n.height in
    Fork { left; key; value; right; height = 1 + if on_left > on_right then on_left else on_right }

  let empty = Leaf
  let is_empty t = t == Leaf
  let singleton key value = Fork { left = Leaf; key; value; right = Leaf; height = 1 }

  let rec count_onto total = function
    | Leaf -> total
    | Fork n -> count_onto (count_onto (total + 1) n.left) n.right

  let cardinal t = count_onto 0 t

  (* A rotation is double if the inner grandchild is the higher one. *)

  let rotate_left left key value = function
    | Fork { left = Fork inner; key = k; value = v; right = outer; _ }
      when inner.height > height outer ->
      fork (fork left key value inner.left) inner.key inner.value (fork inner.right k v outer)
    | Fork r -> fork (fork left key value r.left) r.key r.value r.right
    | Leaf -> assert false

  let rotate_right left key value right =
    match left with
    | Fork { left = outer; key = k; value = v; right = Fork inner; _ }
      when inner.height > height outer ->
      fork (fork outer k v inner.left) inner.key inner.value (fork inner.right key value right)
    | Fork l -> fork l.left l.key l.value (fork l.right key value right)
    | Leaf -> assert false

  (* A fork of two trees that are at most one step out of balance. It is on the path of every
     update, so it calls no function unless it rotates. *)
  let rebalance left key value right =
    let on_left = match left with Leaf -> 0 | Fork n -> n.height in
    let on_right = match right with Leaf -> 0 | Fork n -> n.height in
    if on_right > on_left + slack then rotate_left left key value right
    else if on_left > on_right + slack then rotate_right left key value right
    else
      Fork { left; key; value; right; height = 1 + if on_left > on_right then on_left else on_right }

  (* A fork of two trees of any heights: the lower one goes down the near side of the higher one
     until it finds a sibling of its own height. An empty one goes all the way down. *)
  let rec link left key value right =
    match left, right with
    | _, Fork r when left == Leaf || r.height > height left + slack ->
      rebalance (link left key value r.left) r.key r.value r.right
    | Fork l, _ when right == Leaf || l.height > height right + slack ->
      rebalance l.left l.key l.value (link l.right key value right)
    | _ -> fork left key value right

  (* Searches return the fork that holds their answer, or [Leaf]. *)

  let binding = function Fork n -> (n.key, n.value) | Leaf -> raise Not_found
  let binding_opt = function Fork n -> Some (n.key, n.value) | Leaf -> None
  let rec leftmost = function Fork { left = Fork _ as left; _ } -> leftmost left | t -> t
  let rec rightmost = function Fork { right = Fork _ as right; _ } -> rightmost right | t -> t

  let rec first_where p best = function
    | Leaf -> best
    | Fork n as t -> if p n.key then first_where p t n.left else first_where p best n.right

  let rec last_where p best = function
    | Leaf -> best
    | Fork n as t -> if p n.key then last_where p t n.right else last_where p best n.left

  let min_binding t = binding (leftmost t)
  let min_binding_opt t = binding_opt (leftmost t)
  let max_binding t = binding (rightmost t)
  let max_binding_opt t = binding_opt (rightmost t)
  let choose = min_binding
  let choose_opt = min_binding_opt
  let find_first p t = binding (first_where p Leaf t)
  let find_first_opt p t = binding_opt (first_where p Leaf t)
  let find_last p t = binding (last_where p Leaf t)
  let find_last_opt p t = binding_opt (last_where p Leaf t)

  let rec without_first = function
    | Leaf -> Leaf
    | Fork { left = Leaf; right; _ } -> right
    | Fork n -> rebalance (without_first n.left) n.key n.value n.right

  (* The least binding of [right] goes between the two trees. [close_gap] is for two siblings. *)

  let append left right =
    if left == Leaf then right
    else
      match leftmost right with
      | Leaf -> left
      | Fork n -> link left n.key n.value (without_first right)

  let close_gap left right =
    if left == Leaf then right
    else
      match leftmost right with
      | Leaf -> left
      | Fork n -> rebalance left n.key n.value (without_first right)

  let link_opt left key value right =
    match value with Some value -> link left key value right | None -> append left right

  let rec iter f = function Leaf -> () | Fork n -> iter f n.left; f n.key n.value; iter f n.right

  let rec fold f t acc =
    match t with Leaf -> acc | Fork n -> fold f n.right (f n.key n.value (fold f n.left acc))

  let rec for_all p = function
    | Leaf -> true
    | Fork n -> p n.key n.value && for_all p n.left && for_all p n.right

  let rec exists p = function
    | Leaf -> false
    | Fork n -> p n.key n.value || exists p n.left || exists p n.right

  let rec mapi f = function
    | Leaf -> Leaf
    | Fork n ->
      let left = mapi f n.left in
      let value = f n.key n.value in
      Fork { left; key = n.key; value; right = mapi f n.right; height = n.height }

  let map f t = mapi (fun _ value -> f value) t

  let rec filter p = function
    | Leaf -> Leaf
    | Fork n as t ->
      let left = filter p n.left in
      let kept = p n.key n.value in
      let right = filter p n.right in
      if not kept then append left right
      else if left == n.left && right == n.right then t
      else link left n.key n.value right

  let rec filter_map f = function
    | Leaf -> Leaf
    | Fork n ->
      let left = filter_map f n.left in
      let value = f n.key n.value in
      link_opt left n.key value (filter_map f n.right)

  let rec partition p = function
    | Leaf -> (Leaf, Leaf)
    | Fork n ->
      let left_in, left_out = partition p n.left in
      let kept = p n.key n.value in
      let right_in, right_out = partition p n.right in
      if kept then (link left_in n.key n.value right_in, append left_out right_out)
      else (append left_in right_in, link left_out n.key n.value right_out)

  let rec bindings_onto later = function
    | Leaf -> later
    | Fork n -> bindings_onto ((n.key, n.value) :: bindings_onto later n.right) n.left

  let bindings t = bindings_onto [] t

  (* The bindings of [t], then those of [later]. *)
  let rec rising t later () =
    match t with
    | Leaf -> later ()
    | Fork n -> rising n.left (fun () -> Seq.Cons ((n.key, n.value), rising n.right later)) ()

  let rec falling t later () =
    match t with
    | Leaf -> later ()
    | Fork n -> falling n.right (fun () -> Seq.Cons ((n.key, n.value), falling n.left later)) ()

  let to_seq t = rising t Seq.empty
  let to_rev_seq t = falling t Seq.empty
end

module Make (Ord : OrderedType) = struct
  include Tree

  type key = Ord.t
  type 'a t = (key, 'a) tree

  let rec search key = function
    | Leaf -> Leaf
    | Fork n as t ->
      let order = Ord.compare key n.key in
      if order < 0 then search key n.left else if order > 0 then search key n.right else t

  let find key t = match search key t with Fork n -> n.value | Leaf -> raise Not_found
  let find_opt key t = match search key t with Fork n -> Some n.value | Leaf -> None
  let mem key t = search key t != Leaf

  let rec add key value = function
    | Leaf -> singleton key value
    | Fork n as t ->
      let order = Ord.compare key n.key in
      if order < 0 then
        let left = add key value n.left in
        if left == n.left then t else rebalance left n.key n.value n.right
      else if order > 0 then
        let right = add key value n.right in
        if right == n.right then t else rebalance n.left n.key n.value right
      else if value == n.value then t
      else Fork { n with key; value }

  let rec remove key = function
    | Leaf -> Leaf
    | Fork n as t ->
      let order = Ord.compare key n.key in
      if order < 0 then
        let left = remove key n.left in
        if left == n.left then t else rebalance left n.key n.value n.right
      else if order > 0 then
        let right = remove key n.right in
        if right == n.right then t else rebalance n.left n.key n.value right
      else close_gap n.left n.right

  let rec update key f = function
    | Leaf -> (match f None with Some value -> singleton key value | None -> Leaf)
    | Fork n as t ->
      let order = Ord.compare key n.key in
      if order < 0 then
        let left = update key f n.left in
        if left == n.left then t else rebalance left n.key n.value n.right
      else if order > 0 then
        let right = update key f n.right in
        if right == n.right then t else rebalance n.left n.key n.value right
      else
        match f (Some n.value) with
        | Some value -> if value == n.value then t else Fork { n with key; value }
        | None -> close_gap n.left n.right

  let rec split key = function
    | Leaf -> (Leaf, None, Leaf)
    | Fork n ->
      let order = Ord.compare key n.key in
      if order < 0 then
        let below, at, above = split key n.left in
        (below, at, link above n.key n.value n.right)
      else if order > 0 then
        let below, at, above = split key n.right in
        (link n.left n.key n.value below, at, above)
      else (n.left, Some n.value, n.right)

  (* [merge] and [union] split the lower tree at the root of the higher one, which is [a] in a tie.
     [merge] calls [f] on the keys in decreasing order, and [union] on a root after its subtrees. *)

  let rec merge f a b =
    match a, b with
    | Fork n, _ when n.height >= height b ->
      let below, at, above = split n.key b in
      let right = merge f n.right above in
      let value = f n.key (Some n.value) at in
      link_opt (merge f n.left below) n.key value right
    | _, Fork n ->
      let below, at, above = split n.key a in
      let right = merge f above n.right in
      let value = f n.key at (Some n.value) in
      link_opt (merge f below n.left) n.key value right
    | _, Leaf -> Leaf

  let rec union f a b =
    match a, b with
    | Leaf, t | t, Leaf -> t
    | Fork n, _ when n.height >= height b ->
      let below, at, above = split n.key b in
      let left = union f n.left below in
      let right = union f n.right above in
      let value = match at with None -> Some n.value | Some other -> f n.key n.value other in
      link_opt left n.key value right
    | _, Fork n ->
      let below, at, above = split n.key a in
      let left = union f below n.left in
      let right = union f above n.right in
      let value = match at with None -> Some n.value | Some other -> f n.key other n.value in
      link_opt left n.key value right

  let rec compare_seqs cmp a b =
    match a (), b () with
    | Seq.Nil, Seq.Nil -> 0
    | Seq.Nil, _ -> -1
    | _, Seq.Nil -> 1
    | Seq.Cons ((ka, va), a), Seq.Cons ((kb, vb), b) ->
      match match Ord.compare ka kb with 0 -> cmp va vb | order -> order with
      | 0 -> compare_seqs cmp a b
      | order -> order

  let compare cmp a b = compare_seqs cmp (to_seq a) (to_seq b)
  let equal eq a b = compare (fun x y -> if eq x y then 0 else 1) a b = 0

  let rec rising_from low t later =
    match t with
    | Leaf -> later
    | Fork n ->
      let order = Ord.compare n.key low in
      let from_here () = Seq.Cons ((n.key, n.value), rising n.right later) in
      if order < 0 then rising_from low n.right later
      else if order > 0 then rising_from low n.left from_here
      else from_here

  let to_seq_from low t = rising_from low t Seq.empty
  let add_seq seq t = Seq.fold_left (fun t (key, value) -> add key value t) t seq
  let of_seq seq = add_seq seq Leaf

  (*$ since 5.1 *)
  let to_list = bindings
  let of_list l = List.fold_left (fun t (key, value) -> add key value t) Leaf l

  let add_to_list key item t =
    update key (function Some items -> Some (item :: items) | None -> Some [ item ]) t
  (*$ end *)
end
