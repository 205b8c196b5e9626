/* A grammar without the token error: when it reads, and the positions that its actions see, also
   after a parse inside an action, which makes OCaml lose them. */
%{
let nested = ref ignore
let show name =
  Printf.printf "%s %d-%d\n" name (symbol_start ()) (symbol_end ())
%}
%token <int> INT
%token PLUS NEST LINE EOF
%start line sum
%type <int> line sum
%%
line: sign sum LINE { show "line"; Printf.printf "%d-%d\n" (rhs_start 2) (rhs_end 1); $2 };
sign: { show "no sign" } | PLUS { show "sign" };
sum:
  | INT { show "int"; $1 }
  | sum PLUS INT { show "plus"; $1 + $3 }
  | sum NEST { !nested (); show "nest"; if $1 = 0 then raise Parse_error else $1 };
%%
let parse start tokens =
  let tokens = Queue.of_seq (List.to_seq tokens) in
  let next (b : Lexing.lexbuf) =
    print_string "read ";
    b.lex_start_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 1 };
    b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 10 };
    Queue.pop tokens
  in
  try Printf.printf "= %d\n" (start next (Lexing.from_string "")) with Parse_error -> print_endline "refused"

let () =
  nested := (fun () -> parse line [ INT 7; LINE ]);
  parse line [ INT 1; PLUS; INT 2; NEST; LINE ];
  parse line [ PLUS; INT 0; NEST; LINE ];
  parse line [ INT 1; INT 2 ];
  parse sum [ INT 1; PLUS; INT 2; EOF ]
