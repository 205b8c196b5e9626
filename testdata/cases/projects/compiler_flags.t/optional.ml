module M : sig val f : ?n:int -> int end = struct let f (_ : int option) = 0 end
