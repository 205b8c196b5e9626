type suit = Clubs | Hearts
module type KEY = sig type t val compare : t -> t -> int val zero : t end

module Tree (Key : KEY) : sig
  type t
  val empty : t
  val add : Key.t -> t -> t
  val size : t -> int
  val smallest : unit -> unit
end = struct
  type t = Leaf | Node of t * Key.t * t
  exception Twice of Key.t
  let empty = Leaf
  let rec add key tree =
    match tree with
    | Leaf -> Node (Leaf, key, Leaf)
    | Node (l, k, r) when Key.compare key k < 0 -> Node (add key l, k, r)
    | Node (l, k, _) when Key.compare key k = 0 -> raise (Twice key)
    | Node (l, k, r) -> Node (l, k, add key r)
  let rec size tree =
    match tree with Leaf -> 0 | Node (l, _, r) -> size l + 1 + size r
  let smallest () =
    let zero = Key.zero in
    ignore zero
end

module Suits = Tree (struct type t = suit let compare = compare let zero = Clubs end)
module Flag = struct type t = bool let compare = compare let zero = false end
module Flags = Tree (Flag)

module Both (A : KEY) (B : KEY) = struct
  module Inner = Tree (struct type t = A.t * B.t let compare = compare let zero = (A.zero, B.zero) end)
  let one () =
    let tree = Inner.add (A.zero, B.zero) Inner.empty in
    ignore tree
end
module Mixed = Both (Flag) (struct type t = char let compare = compare let zero = 'z' end)

module Monadic (M : sig type 'a t val return : 'a -> 'a t end) = struct
  let twice v =
    let wrapped = M.return (M.return v) in
    ignore wrapped
end
module Optional = Monadic (struct type 'a t = 'a option let return v = Some v end)

let local (type a) (v : a) =
  let module T = Tree (struct type t = a let compare = compare let zero = v end) in
  let tree = T.add v T.empty in
  ignore tree

let packed (module K : KEY) =
  let zero = K.zero in
  ignore zero

let () =
  let suits = Suits.add Hearts Suits.empty in
  let flags = Flags.add true Flags.empty in
  ignore (Suits.size suits + Flags.size flags);
  Suits.smallest ();
  List.iter (fun f -> f ()) [ Flags.smallest ];
  Mixed.one ();
  Optional.twice Hearts;
  local 'c';
  packed (module Flag)

module Count (M : Map.S) = struct
  let count map =
    M.cardinal map
end
module Chars = Map.Make (Char)
module Counted = Count (Chars)
let _ = Counted.count (Chars.singleton 'a' Hearts)
