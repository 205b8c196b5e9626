module type OrderedType = sig
  type t

  val compare : t -> t -> int
end

module type S = sig
  type elt
  type t

  val empty : t
  val is_empty : t -> bool
  val mem : elt -> t -> bool
  val add : elt -> t -> t
  val singleton : elt -> t
  val remove : elt -> t -> t
  val union : t -> t -> t
  val inter : t -> t -> t
  val disjoint : t -> t -> bool
  val diff : t -> t -> t
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val subset : t -> t -> bool
  val iter : (elt -> unit) -> t -> unit
  val map : (elt -> elt) -> t -> t
  val fold : (elt -> 'a -> 'a) -> t -> 'a -> 'a
  val for_all : (elt -> bool) -> t -> bool
  val exists : (elt -> bool) -> t -> bool
  val filter : (elt -> bool) -> t -> t
  val filter_map : (elt -> elt option) -> t -> t
  val partition : (elt -> bool) -> t -> t * t
  val cardinal : t -> int
  val elements : t -> elt list
  (*$ since 5.1 *)
  val to_list : t -> elt list
  (*$ end *)
  val min_elt : t -> elt
  val min_elt_opt : t -> elt option
  val max_elt : t -> elt
  val max_elt_opt : t -> elt option
  val choose : t -> elt
  val choose_opt : t -> elt option
  val split : elt -> t -> t * bool * t
  val find : elt -> t -> elt
  val find_opt : elt -> t -> elt option
  val find_first : (elt -> bool) -> t -> elt
  val find_first_opt : (elt -> bool) -> t -> elt option
  val find_last : (elt -> bool) -> t -> elt
  val find_last_opt : (elt -> bool) -> t -> elt option
  val of_list : elt list -> t
  val to_seq_from : elt -> t -> elt Seq.t
  val to_seq : t -> elt Seq.t
  val to_rev_seq : t -> elt Seq.t
  val add_seq : elt Seq.t -> t -> t
  val of_seq : elt Seq.t -> t
end

(* The height-balanced trees of [Map], without the values. As there, the shapes and the order of
   comparisons are those that OCaml shows. *)
module Tree = struct
  type 'e tree = Leaf | Fork of { left : 'e tree; elt : 'e; right : 'e tree; height : int }

  let slack = 2
  let height = function Leaf -> 0 | Fork n -> n.height

  let fork left elt right =
    let on_left = match left with Leaf -> 0 | Fork n -> n.height in
    let on_right = match right with Leaf -> 0 | Fork n -> n.height in
    Fork { left; elt; right; height = 1 + if on_left > on_right then on_left else on_right }

  let empty = Leaf
  let is_empty t = t == Leaf
  let singleton elt = Fork { left = Leaf; elt; right = Leaf; height = 1 }

  let rec count_onto total = function
    | Leaf -> total
    | Fork n -> count_onto (count_onto (total + 1) n.left) n.right

  let cardinal t = count_onto 0 t

  let rotate_left left elt = function
    | Fork { left = Fork inner; elt = e; right = outer; _ } when inner.height > height outer ->
      fork (fork left elt inner.left) inner.elt (fork inner.right e outer)
    | Fork r -> fork (fork left elt r.left) r.elt r.right
    | Leaf -> assert false

  let rotate_right left elt right =
    match left with
    | Fork { left = outer; elt = e; right = Fork inner; _ } when inner.height > height outer ->
      fork (fork outer e inner.left) inner.elt (fork inner.right elt right)
    | Fork l -> fork l.left l.elt (fork l.right elt right)
    | Leaf -> assert false

  (* A fork of two trees that are at most one step out of balance. It is on the path of every
     update, so it calls no function unless it rotates. *)
  let rebalance left elt right =
    let on_left = match left with Leaf -> 0 | Fork n -> n.height in
    let on_right = match right with Leaf -> 0 | Fork n -> n.height in
    if on_right > on_left + slack then rotate_left left elt right
    else if on_left > on_right + slack then rotate_right left elt right
    else Fork { left; elt; right; height = 1 + if on_left > on_right then on_left else on_right }

  (* A fork of two trees of any heights. *)
  let rec link left elt right =
    match left, right with
    | Leaf, Leaf -> Fork { left; elt; right; height = 1 }
    | Leaf, Fork r -> rebalance (link left elt r.left) r.elt r.right
    | Fork l, Leaf -> rebalance l.left l.elt (link l.right elt right)
    | Fork l, Fork r ->
      if r.height > l.height + slack then rebalance (link left elt r.left) r.elt r.right
      else if l.height > r.height + slack then rebalance l.left l.elt (link l.right elt right)
      else Fork { left; elt; right; height = 1 + if l.height > r.height then l.height else r.height }

  (* Searches return the fork that holds their answer, or [Leaf]. *)

  let element = function Fork n -> n.elt | Leaf -> raise Not_found
  let element_opt = function Fork n -> Some n.elt | Leaf -> None
  let rec leftmost = function Fork { left = Fork _ as left; _ } -> leftmost left | t -> t
  let rec rightmost = function Fork { right = Fork _ as right; _ } -> rightmost right | t -> t

  let rec first_where p best = function
    | Leaf -> best
    | Fork n as t -> if p n.elt then first_where p t n.left else first_where p best n.right

  let rec last_where p best = function
    | Leaf -> best
    | Fork n as t -> if p n.elt then last_where p t n.right else last_where p best n.left

  let min_elt t = element (leftmost t)
  let min_elt_opt t = element_opt (leftmost t)
  let max_elt t = element (rightmost t)
  let max_elt_opt t = element_opt (rightmost t)
  let choose = min_elt
  let choose_opt = min_elt_opt
  let find_first p t = element (first_where p Leaf t)
  let find_first_opt p t = element_opt (first_where p Leaf t)
  let find_last p t = element (last_where p Leaf t)
  let find_last_opt p t = element_opt (last_where p Leaf t)

  let rec without_first = function
    | Leaf -> Leaf
    | Fork { left = Leaf; right; _ } -> right
    | Fork n -> rebalance (without_first n.left) n.elt n.right

  (* The least element of [right] goes between the two trees. [close_gap] is for two siblings. *)

  let append left right =
    if left == Leaf then right
    else match leftmost right with Leaf -> left | Fork n -> link left n.elt (without_first right)

  let close_gap left right =
    if left == Leaf then right
    else
      match leftmost right with Leaf -> left | Fork n -> rebalance left n.elt (without_first right)

  let rec iter f = function Leaf -> () | Fork n -> iter f n.left; f n.elt; iter f n.right
  let rec fold f t acc =
    match t with Leaf -> acc | Fork n -> fold f n.right (f n.elt (fold f n.left acc))
  let rec for_all p =
    function Leaf -> true | Fork n -> p n.elt && for_all p n.left && for_all p n.right
  let rec exists p =
    function Leaf -> false | Fork n -> p n.elt || exists p n.left || exists p n.right

  let rec filter p = function
    | Leaf -> Leaf
    | Fork n as t ->
      let left = filter p n.left in
      let kept = p n.elt in
      let right = filter p n.right in
      if not kept then append left right
      else if left == n.left && right == n.right then t
      else link left n.elt right

  let rec partition p = function
    | Leaf -> (Leaf, Leaf)
    | Fork n ->
      let left_in, left_out = partition p n.left in
      let kept = p n.elt in
      let right_in, right_out = partition p n.right in
      if kept then (link left_in n.elt right_in, append left_out right_out)
      else (append left_in right_in, link left_out n.elt right_out)

  let rec elements_onto later = function
    | Leaf -> later
    | Fork n -> elements_onto (n.elt :: elements_onto later n.right) n.left

  let elements t = elements_onto [] t
  (*$ since 5.1 *)
  let to_list = elements
  (*$ end *)

  (* Takes [n] elements from the sorted list in [input]. *)
  let rec take_tree n input =
    if n = 0 then Leaf
    else
      let left = take_tree (n / 2) input in
      match !input with
      | [] -> assert false
      | elt :: rest ->
        input := rest;
        fork left elt (take_tree (n - 1 - (n / 2)) input)

  (* The elements of [t], then those of [later]. *)
  let rec rising t later () =
    match t with
    | Leaf -> later ()
    | Fork n -> rising n.left (fun () -> Seq.Cons (n.elt, rising n.right later)) ()

  let rec falling t later () =
    match t with
    | Leaf -> later ()
    | Fork n -> falling n.right (fun () -> Seq.Cons (n.elt, falling n.left later)) ()

  let to_seq t = rising t Seq.empty
  let to_rev_seq t = falling t Seq.empty

  (* A place in a walk from left to right: an element, the tree on its right, and what follows. *)
  type 'e cursor = Done | At of 'e * 'e tree * 'e cursor

  let rec descend t later =
    match t with Leaf -> later | Fork n -> descend n.left (At (n.elt, n.right, later))
end

module Make (Ord : OrderedType) = struct
  include Tree

  type elt = Ord.t
  type t = elt tree

  let rec search elt = function
    | Leaf -> Leaf
    | Fork n as t ->
      let order = Ord.compare elt n.elt in
      if order < 0 then search elt n.left else if order > 0 then search elt n.right else t

  let mem elt t = search elt t != Leaf
  let find elt t = element (search elt t)
  let find_opt elt t = element_opt (search elt t)

  let rec add elt = function
    | Leaf -> singleton elt
    | Fork n as t ->
      let order = Ord.compare elt n.elt in
      if order < 0 then
        let left = add elt n.left in
        if left == n.left then t else rebalance left n.elt n.right
      else if order > 0 then
        let right = add elt n.right in
        if right == n.right then t else rebalance n.left n.elt right
      else t

  let rec remove elt = function
    | Leaf -> Leaf
    | Fork n as t ->
      let order = Ord.compare elt n.elt in
      if order < 0 then
        let left = remove elt n.left in
        if left == n.left then t else rebalance left n.elt n.right
      else if order > 0 then
        let right = remove elt n.right in
        if right == n.right then t else rebalance n.left n.elt right
      else close_gap n.left n.right

  let rec split elt = function
    | Leaf -> (Leaf, false, Leaf)
    | Fork n ->
      let order = Ord.compare elt n.elt in
      if order < 0 then
        let below, present, above = split elt n.left in
        (below, present, link above n.elt n.right)
      else if order > 0 then
        let below, present, above = split elt n.right in
        (link n.left n.elt below, present, above)
      else (n.left, true, n.right)

  (* The operations on two sets split one at the root of the other, and combine the halves, the
     greater ones first. [union] splits the lower tree, and [a] counts as the higher in a tie. *)

  let rec union a b =
    match a, b with
    | Leaf, t | t, Leaf -> t
    | _, Fork { height = 1; elt; _ } -> add elt a
    | Fork { height = 1; elt; _ }, _ -> add elt b
    | Fork n, _ when n.height >= height b ->
      let below, _, above = split n.elt b in
      let right = union n.right above in
      link (union n.left below) n.elt right
    | _, Fork n ->
      let below, _, above = split n.elt a in
      let right = union above n.right in
      link (union below n.left) n.elt right

  let rec inter a b =
    match a, b with
    | Leaf, _ | _, Leaf -> Leaf
    | Fork { height = 1; elt; _ }, _ -> if mem elt b then singleton elt else Leaf
    | Fork n, _ ->
      let below, present, above = split n.elt b in
      let right = inter n.right above in
      let left = inter n.left below in
      if present then link left n.elt right else append left right

  let rec diff a b =
    match a, b with
    | Leaf, _ | _, Leaf -> a
    | Fork { height = 1; elt; _ }, _ -> if mem elt b then Leaf else singleton elt
    | Fork n, _ ->
      let below, present, above = split n.elt b in
      let right = diff n.right above in
      let left = diff n.left below in
      if present then append left right else link left n.elt right

  let rec disjoint a b =
    match a, b with
    | Leaf, _ | _, Leaf -> true
    | _ when a == b -> false
    | Fork n, _ ->
      let below, present, above = split n.elt b in
      (not present) && disjoint n.left below && disjoint n.right above

  let rec subset a b =
    match a with Leaf -> true | Fork n -> parts_within n.left n.elt n.right b

  (* Whether [b] holds [elt] and the trees on each side of it. The side that lies with [elt] in one
     half of [b] goes down with it. *)
  and parts_within left elt right b =
    match b with
    | Leaf -> false
    | Fork n ->
      let order = Ord.compare elt n.elt in
      if order < 0 then parts_within left elt Leaf n.left && subset right b
      else if order > 0 then parts_within Leaf elt right n.right && subset left b
      else subset left n.left && subset right n.right

  let rec compare_from a b =
    match a, b with
    | Done, Done -> 0
    | Done, _ -> -1
    | _, Done -> 1
    | At (x, a_right, a_later), At (y, b_right, b_later) ->
      match Ord.compare x y with
      | 0 -> compare_from (descend a_right a_later) (descend b_right b_later)
      | order -> order

  let compare a b = compare_from (descend a Done) (descend b Done)
  let equal a b = compare a b = 0

  (* A function that is mapped over a set may or may not keep its order. These two join the images
     of a fork's parts, and pay for a union only if the images are out of order. *)

  let precedes t elt = t == Leaf || Ord.compare (max_elt t) elt < 0
  let follows t elt = t == Leaf || Ord.compare elt (min_elt t) < 0

  let link_images left elt right =
    if precedes left elt && follows right elt then link left elt right
    else union left (add elt right)

  let append_images left right =
    match leftmost right with
    | Fork least when left != Leaf -> link_images left least.elt (without_first right)
    | _ -> append left right

  let rec filter_map f = function
    | Leaf -> Leaf
    | Fork n as t ->
      let left = filter_map f n.left in
      let image = f n.elt in
      let right = filter_map f n.right in
      match image with
      | Some elt when elt == n.elt && left == n.left && right == n.right -> t
      | Some elt -> link_images left elt right
      | None -> append_images left right

  let map f t = filter_map (fun elt -> Some (f elt)) t

  (* Up to this length, a list's elements are added one by one. *)
  let short_list = 5

  let of_list l =
    if List.compare_length_with l short_list <= 0 then List.fold_left (fun t elt -> add elt t) Leaf l
    else
      let sorted = List.sort_uniq Ord.compare l in
      take_tree (List.length sorted) (ref sorted)

  let rec rising_from low t later =
    match t with
    | Leaf -> later
    | Fork n ->
      let order = Ord.compare n.elt low in
      let from_here () = Seq.Cons (n.elt, rising n.right later) in
      if order < 0 then rising_from low n.right later
      else if order > 0 then rising_from low n.left from_here
      else from_here

  let to_seq_from low t = rising_from low t Seq.empty
  let add_seq seq t = Seq.fold_left (fun t elt -> add elt t) t seq
  let of_seq seq = add_seq seq Leaf
end
