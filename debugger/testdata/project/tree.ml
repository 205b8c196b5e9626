module Make (Key : Set.OrderedType) = struct
  type t = Leaf | Node of t * Key.t * t
  let empty = Leaf
  let rec add key = function
    | Leaf -> Node (Leaf, key, Leaf)
    | Node (left, here, right) ->
      if Key.compare key here < 0 then Node (add key left, here, right)
      else Node (left, here, add key right)
end
