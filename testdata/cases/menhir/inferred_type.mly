%token <int> INT
%start <string> main
%%
main: all = INT+
  { String.concat "" all }
