%left LATE
%token <int * string> PAIR
%token <int -> int> FUNCTION
%token <[ `A | `B of int ]> TAG
%token LATE
%start first
%type <int list> first
%%
first: PAIR FUNCTION TAG LATE { [ $2 (fst $1) ] }
