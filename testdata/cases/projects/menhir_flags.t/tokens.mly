%token <int> INT
%token PLUS "+" SEMI ";" EOF
%%
