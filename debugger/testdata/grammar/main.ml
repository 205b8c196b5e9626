let () = print_int (Parser.main Lexer.token (Lexing.from_string "2k+30"))
