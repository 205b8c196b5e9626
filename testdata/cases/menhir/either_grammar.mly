/* Both tools accept this. It is LR(1), and not LALR(1). */
%token A B C
%start main
%type <int> main
%%
main: A x A { 1 } | A y B { 2 } | B x B { 3 } | B y A { Parsing.rhs_end 3 };
x: C { () };
y: C { () };
