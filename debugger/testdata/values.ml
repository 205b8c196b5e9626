type ring = { label : string; mutable next : ring option }

class ['a] cell (init : 'a) (name : string) = object (self)
  val mutable contents = init
  method get = contents
  method set v = contents <- v
  method name = name
  method private secret = 42
  method peek = self#secret
end

class type opaque = object method get : bool method name : string end
class sealed : opaque = object
  val count = 7
  method get = count > 0
  method name = "sealed"
end
class heir = object
  inherit sealed
  val count = "other"
end

let first (x, _) =
  x

let () =
  let ring = { label = "a\027[31m<&>"; next = None } in
  ring.next <- Some ring;
  let huge = Array.make 1_000_000 0 and flag = new cell true "flag" and heir = new heir in
  let total = ref 3 in
  let add = let step = !total * 2 in fun n -> n + step in
  let one = first ([ 1.5 ], ()) in
  ignore (ring, huge, flag#peek, heir, add, one);
  incr total
