(* Positions reach an action through symbols whose own actions do not ask for them. *)
%token A B C END
%start <int * int> main
%%
main: C* x = outer END { ($startofs(x), $endofs(x)) }
outer: inner C inner { () }
inner: A C* B { () }
%%
let () = Some_tokens.print main [ C; A; C; B; C; A; B; END ]
