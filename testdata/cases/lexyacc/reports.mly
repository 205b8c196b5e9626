/* Without the token error, parse_error is still called. */
%{ let parse_error message = print_endline message %}
%token A B
%start main
%type <unit> main
%%
main: A B { () };
%%
let () = try main (fun _ -> A) (Lexing.from_string "") with Parse_error -> print_endline "refused"
