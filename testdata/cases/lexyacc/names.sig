val one_byte : Lexing.lexbuf -> char
val with_eof : Lexing.lexbuf -> string
val repeated : Lexing.lexbuf -> char * char option
val twice : Lexing.lexbuf -> char option
val mixed : Lexing.lexbuf -> string
val nested : Lexing.lexbuf -> string
val one_side : Lexing.lexbuf -> char option * char option * string option
val unbracketed : Lexing.lexbuf -> char * string
