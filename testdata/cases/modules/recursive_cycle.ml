module rec Safe : sig val f : unit -> int end = struct let f () = Left.x end
and Left : sig val x : int end = struct let x = Right.y end
and Right : sig val y : int end = struct let y = Left.x end
