rule word = parse
  | ['a'-'z' ''' '_']+ as text { print_endline text; word lexbuf }
  | ' ' { word lexbuf }
  | eof { () }

{ let () = word (Lexing.from_string "x' it's_so") }
