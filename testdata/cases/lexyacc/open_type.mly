/* The "_" of a declared type is one type for all the uses of the symbol. */
%token A
%start main
%type <int> main
%type <_ list> words
%%
main: words { List.hd $1 + 1 };
words: A { [ "a" ] };
