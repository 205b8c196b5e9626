let parse () = ignore (Parser.main (fun _ -> Parser.A) (Lexing.from_string ""))

let () =
  parse ();
  ignore (Parsing.set_trace true);
  parse ()
