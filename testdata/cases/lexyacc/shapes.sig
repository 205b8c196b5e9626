type token =
    LATE
  | PAIR of (int * string)
  | FUNCTION of (int -> int)
  | TAG of [ `A | `B of int ]
exception Error
val first : (Lexing.lexbuf -> token) -> Lexing.lexbuf -> int list
