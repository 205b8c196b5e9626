(* Areas. *)
let area (Square side as _shape) =
  side * side
