module Make (Key : Set.OrderedType) : sig
  type t
  val empty : t
  val add : Key.t -> t -> t
end
