(* A misused standard rule is reported where the grammar uses it. *)
%token <int> INT
%start <int list> main
%%
main:
  all = rev(INT) { all }
