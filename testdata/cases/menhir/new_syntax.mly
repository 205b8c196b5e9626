(* Rules written with "let", in a grammar that is LR(1) and not LALR(1). *)
%{
type tree = Leaf of int | Node of tree * tree | Named of string * int * int
let rec show = function
  | Leaf n -> string_of_int n
  | Node (a, b) -> "(" ^ show a ^ " " ^ show b ^ ")"
  | Named (name, a, b) -> Printf.sprintf "%s:%d:%d" name a b
%}
%token <int> INT
%token <int * int> PAIR
%token A B C END
%start <string> main
%%
let main := ~ = tree; END; <show>
let tree :=
  | ~ = INT; <Leaf>
  | C; left = tree; ~ = tree; <Node>
  | A; name = x; A; (a, b) = PAIR; <Named>
  | A; name = y; B; (~, ~) = PAIR; <Named>
  | B; ~ = x; B; (_, b) = PAIR; { Named (x, b, b) }
  | B; ~ = y; A; endrule(n = INT; { Named ("in", n, n) } | C; tree)
let x := C; { "x" }
let y := C; word
let word == { "y" }
%%
let parse tokens =
  let tokens = Queue.of_seq (List.to_seq tokens) in
  print_endline (main (fun _ -> Queue.pop tokens) (Lexing.from_string ""))

let () =
  parse [ C; A; C; A; PAIR (1, 2); A; C; B; PAIR (3, 4); END ];
  parse [ C; B; C; B; PAIR (5, 6); B; C; A; C; B; C; A; INT 7; END ];
  print_endline (string_of_bool (compare A B > 0))
