/* Both ocamlyacc and Menhir accept this grammar. */
%{ open Syntax %}

%token <int> NUMBER
%token <bool> BOOL
%token <string> TEXT
%token NULL LBRACKET RBRACKET LBRACE RBRACE COMMA COLON EOF
%start main
%type <Syntax.t> main

%%

main: value EOF { $1 };

value:
  | NULL { Null }
  | BOOL { Bool $1 }
  | NUMBER { Number $1 }
  | TEXT { Text $1 }
  | LBRACKET RBRACKET { List [] }
  | LBRACKET values RBRACKET { List (List.rev $2) }
  | LBRACE fields RBRACE { Object (List.rev $2) };

values: value { [ $1 ] } | values COMMA value { $3 :: $1 };
fields: field { [ $1 ] } | fields COMMA field { $3 :: $1 };
field: TEXT COLON value { ($1, $3) };
