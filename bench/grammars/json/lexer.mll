{ open Parser }

rule token = parse
  | [' ' '\n']+ { token lexbuf }
  | "null" { NULL } | "true" { BOOL true } | "false" { BOOL false }
  | '-'? ['0'-'9']+ { NUMBER (int_of_string (Lexing.lexeme lexbuf)) }
  | '"' { text (Buffer.create 16) lexbuf }
  | '[' { LBRACKET } | ']' { RBRACKET } | '{' { LBRACE } | '}' { RBRACE } | ',' { COMMA } | ':' { COLON }
  | eof { EOF }

and text b = parse
  | '"' { TEXT (Buffer.contents b) }
  | '\\' (_ as c) { Buffer.add_char b c; text b lexbuf }
  | [^ '"' '\\']+ as part { Buffer.add_string b part; text b lexbuf }
