%token A
%start main
%type <int> main
%%
main: A { 1 };
