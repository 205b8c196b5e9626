%token <int> INT
%token PLUS EOF
%start main
%type <int> main
%%
main: sum EOF { $1 };
sum:
  | INT { $1 }
  | sum PLUS INT { $1 + $3 }
;
