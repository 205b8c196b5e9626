type suit = Clubs | Hearts
let first = let open struct exception Bad of suit end in Bad Hearts
exception Bad of bool
let second = Bad true

let local () = let exception Only of char in Only 'o'
let one () = let exception Twice of char in Twice 't'
let other () = let exception Twice of int in Twice 116

module Table (Key : sig type t end) = struct
  exception Missing of Key.t
  let find key = raise (Missing key)
end
module Suits = Table (struct type t = suit end)
module Flags = Table (struct type t = bool end)

module rec Node : sig type t = Leaf of suit | Inner of Nodes.t val compare : t -> t -> int end = struct
  type t = Leaf of suit | Inner of Nodes.t
  let compare = compare
end
and Nodes : Set.S with type elt = Node.t = Set.Make (Node)

let () = Flags.find true
