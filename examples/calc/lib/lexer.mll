{ open Parser }

rule token = parse
  | ' '+ { token lexbuf }
  | ['0'-'9']+ as digits { NUMBER (int_of_string digits) }
  | '+' { PLUS }
  | '*' { TIMES }
  | '(' { OPEN }
  | ')' { CLOSE }
  | eof { END }
