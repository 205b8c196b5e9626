%token <int> NUMBER
%token PLUS TIMES OPEN CLOSE END
%left PLUS
%left TIMES
%start line
%type <int> line

%%

line: sum END { $1 }

sum:
  | NUMBER { $1 }
  | sum PLUS sum { $1 + $3 }
  | sum TIMES sum { $1 * $3 }
  | OPEN sum CLOSE { $2 }
