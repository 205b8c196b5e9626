/* A nonterminal without a declared type still has one type. */
%token A
%start main
%type <int> main
%%
main: word { $1 + 1 };
word:
  A { "a" };
