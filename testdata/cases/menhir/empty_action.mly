(* The same holds when it is the empty production that asks. *)
%token A END
%start <int * int> main
%%
main: A x = nothing END { x }
nothing: { ($startofs, $endofs) }
%%
let () = Some_tokens.print main [ A; END ]
