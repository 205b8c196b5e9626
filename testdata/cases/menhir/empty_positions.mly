(* An empty symbol lies at the end of the one before it, whose positions nothing else asks for. *)
%token A B END
%start <int * int> main
%%
main: A x = B? END { ($startofs(x), $endofs(x)) }
%%
let () = Some_tokens.print main [ A; END ]
