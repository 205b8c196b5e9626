%token <int> N
%start <int> main
%%
main: n = N { 1 + if n > 0 then failwith "positive" else n }
