(* Half-precision floats, IEEE 754's binary16, as integers of 16 bits. *)

val of_bits : int -> float

(* Rounds to single precision and then to half, as OCaml does. Each takes the nearest, and a tie
   goes to the even one. *)
val to_bits : float -> int
