(* The old syntax, the standard rules and the keywords for positions. *)
%{
let show name (start, stop) = Printf.sprintf "%s@%d-%d" name start.Lexing.pos_cnum stop.Lexing.pos_cnum
let x = "the header's x"
%}
%[@grammar attribute]
%token <int> INT [@cost 0] [@printer fun l -> l.(0)]
%token <string> NAME
%token PLUS "+" STAR "*" OPEN "(" CLOSE ")" COMMA "," BANG "!" EOF
%left "+"
%left "*"
%start <string list> main
%type <int list> separated_nonempty_list(COMMA, expr)
%on_error_reduce expr list(item)
%attribute expr [@default 0]
%%

main: items = item* EOF { items };

item:
  | "!" e = expr; "," { string_of_int e }
  | n = NAME args = parens(separated_list(",", expr)) { show n $loc(args) ^ String.concat "" (List.map (Printf.sprintf " %d") args) }
  | bang = ioption(STAR) NAME "!" { Printf.sprintf "%b %s %s %s %d" (bang <> None) $2 (show "loc" $loc) (show "sloc" $sloc) $endofs($2) }
  | "+" x = NAME y = hygienic { x ^ " " ^ y }
  | "(" pairs = nonempty_list(k = NAME v = INT? { k ^ Option.fold ~none:"" ~some:string_of_int v } | "*" { "star" }) ")"
      { String.concat ";" pairs }
  | "," n = INT | "," "," n = INT { string_of_int n }
  | ")" words = twice(list, NAME) { String.concat "." words }

(* This is the x of the header. In Menhir 20220210, the production around it captures the name. *)
%inline hygienic: "+" { x }
%inline parens(X): x = delimited("(", X, ")") { x }
twice(many, X): a = many(X) "!" b = rev(many(X)) "!" { a @ b }

expr [@default 0]:
  | INT { $1 }
  | a = expr f = operator b = expr { f a b }

%inline operator: "+" { ( + ) } | "*" { ( * ) }

%%

let () =
  let tokens =
    ref [ BANG; INT 1; PLUS; INT 2; STAR; INT 3; COMMA; NAME "f"; OPEN; INT 4; COMMA; INT 5; CLOSE; PLUS; NAME "own"; PLUS; NAME "z"; BANG;
          STAR; NAME "a"; BANG; OPEN; NAME "k"; INT 1; STAR; NAME "l"; CLOSE; COMMA; COMMA; INT 7;
          CLOSE; NAME "a"; NAME "b"; BANG; NAME "c"; NAME "d"; BANG; EOF ]
  in
  let next (b : Lexing.lexbuf) =
    let token = List.hd !tokens in
    tokens := List.tl !tokens;
    b.lex_start_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 1 };
    b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 3 };
    token
  in
  List.iter print_endline (main next (Lexing.from_string ""));
  tokens := [ BANG; BANG ];
  try ignore (main next (Lexing.from_string "")) with Error -> print_endline "Error"
