type token =
    LATE
  | PAIR of (int * string)
  | FUNCTION of (int -> int)
  | TAG of [ `A | `B of int ]
val first : (Lexing.lexbuf -> token) -> Lexing.lexbuf -> int list
