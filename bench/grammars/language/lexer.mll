{ open Parser }

let letter = ['a'-'z' 'A'-'Z' '_']
let digit = ['0'-'9']

rule token = parse
  | [' ' '\t']+ { token lexbuf }
  | '\n' { Lexing.new_line lexbuf; token lexbuf }
  | "/*" { comment lexbuf; token lexbuf }
  | "function" { FUNCTION }
  | "if" { IF }
  | "else" { ELSE }
  | "while" { WHILE }
  | "return" { RETURN }
  | letter (letter | digit)* as name { NAME name }
  | digit+ as digits { INT (int_of_string digits) }
  | '"' ([^ '"']* as text) '"' { TEXT text }
  | '+' { PLUS } | '-' { MINUS } | '*' { STAR } | '/' { SLASH }
  | '<' { LESS } | "==" { EQUAL } | "&&" { AND } | "||" { OR } | '=' { BECOMES }
  | '(' { LPAREN } | ')' { RPAREN } | '[' { LBRACKET } | ']' { RBRACKET }
  | '{' { LBRACE } | '}' { RBRACE } | ',' { COMMA } | ';' { SEMI }
  | eof { EOF }

and comment = parse
  | "*/" { () }
  | _ { comment lexbuf }
