(* As under dune, the type of a start symbol may rely on what the header opens. *)
%{
open Tree
module T = Tree
module Own = struct let leaf = Leaf end
open Own
%}
%token A
%start <t> one
%start <T.t list> two
%%
one: A { leaf }
two: a = one b = one { [ a; b ] }
