type token = A
exception Error
val one : (Lexing.lexbuf -> token) -> Lexing.lexbuf -> Tree.t
val two : (Lexing.lexbuf -> token) -> Lexing.lexbuf -> Tree.t list
