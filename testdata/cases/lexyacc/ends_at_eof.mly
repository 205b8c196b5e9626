/* A token named EOF also ends the input, though no rule has it. */
%token A B EOF
%start list
%type <int> list
%%
list: A { 1 } | list A { $1 + 1 };
%%
let count tokens =
  let stream = Stream.of_list tokens in
  try print_int (list (fun _ -> Stream.next stream) (Lexing.from_string "")) with Parse_error -> print_string "error"

let () = List.iter (fun tokens -> count tokens; print_newline ()) [ [ A; A; A; EOF ]; [ A; B ]; [ EOF ] ]
