(*$ since 5.1 *)
type (_, _) eq = Equal : ('a, 'a) eq

module Id = struct
  (* An identifier is made at one type, in which the interface makes it invariant. So if it is
     seen at two types, they are equal. Its number is that of a fresh object. *)
  type 'a t = { uid : int }

  external assume_equal : ('a, 'a) eq -> ('a, 'b) eq = "%identity"

  let make () = { uid = Oo.id (object end) }
  let uid id = id.uid
  let provably_equal a b = if a.uid = b.uid then Some (assume_equal Equal) else None
end
