%{ open Syntax %}

%token <int> INT
%token <string> NAME TEXT
%token FUNCTION IF ELSE WHILE RETURN PLUS MINUS STAR SLASH LESS EQUAL AND OR BECOMES
%token LPAREN RPAREN LBRACKET RBRACKET LBRACE RBRACE COMMA SEMI EOF

%left OR
%left AND
%nonassoc LESS EQUAL
%left PLUS MINUS
%left STAR SLASH
%nonassoc negation
%nonassoc LBRACKET

%start <Syntax.definition list> main

%%

main: all = definition* EOF { all }

definition: FUNCTION name = NAME parameters = arguments(NAME) body = block { { name; parameters; body } }

%inline arguments(X): LPAREN all = separated_list(COMMA, X) RPAREN { all }

block: LBRACE all = statement* RBRACE { all }

statement:
  | x = NAME BECOMES e = expr SEMI { Assign (x, e) }
  | e = expr SEMI { Do e }
  | IF LPAREN c = expr RPAREN yes = block no = preceded(ELSE, block)? { If (c, yes, no) }
  | WHILE LPAREN c = expr RPAREN body = block { While (c, body) }
  | RETURN e = expr? SEMI { Return e }

expr:
  | n = INT { Int n }
  | text = TEXT { Text text }
  | x = NAME { Variable (x, $loc) }
  | f = NAME all = arguments(expr) { Call (f, all, $loc) }
  | LPAREN e = expr RPAREN { e }
  | MINUS e = expr %prec negation { Negate e }
  | a = expr o = operator b = expr { Binary (o, a, b) }
  | a = expr LBRACKET i = expr RBRACKET { Index (a, i) }

%inline operator:
  | PLUS { Add } | MINUS { Subtract } | STAR { Multiply } | SLASH { Divide }
  | LESS { Less } | EQUAL { Equal } | AND { And } | OR { Or }
