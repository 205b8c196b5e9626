%token <int> INT
%token SEMI
%start <int> main
%%
main: n = INT SEMI { n } | INT error { failwith "no semicolon" }
