let line text = Parser.line Lexer.token (Lexing.from_string text)
