%token <int> NUMBER
%token PLUS TIMES OPEN CLOSE END
%left PLUS
%left TIMES
%start <int> line

%%

line: value = sum END { value }

sum:
  | n = NUMBER { n }
  | a = sum PLUS b = sum { a + b }
  | a = sum TIMES b = sum { a * b }
  | OPEN value = sum CLOSE { value }
