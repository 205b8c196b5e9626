let () = print_int (Parser.main (fun _ -> Parser.N 1) (Lexing.from_string ""))
