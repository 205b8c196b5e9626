/* Precedences, positions, recovery and nested parses. */
%{
let parse_error message = print_endline message
let place () = Printf.sprintf "%d-%d" (symbol_start ()) (symbol_end ())
let nested : (string -> float) ref = ref (fun _ -> 0.)
type point = { x : float }
type other = { x : int }
%}

%token <float> NUM
%token <string> QUOTE
%token PLUS MINUS TIMES POW LESS OPEN CLOSE SEMI BANG EOF
%nonassoc LESS
%left PLUS MINUS
%left TIMES
%nonassoc NEGATE
%right POW
%start program single line
%type <int> program
%type <float> single line
%type <point> point

%%

program: statements EOF { $1 };
single: expr EOF { $1 };
line: expr SEMI { $1 };

statements:
  | /* empty */ { 0 }
  | statements statement { $1 + 1 }
;
statement:
  | bang point SEMI { Printf.printf "%g at %s, bang at %d-%d, $1\n" $2.x (place ()) (rhs_start 1) (rhs_end 1) }
  | error SEMI { Printf.printf "skipped to %d\n" (rhs_end 2) }
  | CLOSE refused SEMI { print_endline "passed over" }
refused: error { raise Parse_error }
bang: { () } | BANG { () }
point: expr { { x = $1 } }
expr:
    NUM { $1 }
  | QUOTE { let inner = !nested $1 in Printf.printf "quote ends at %d\n" (symbol_end ()); inner }
  | OPEN expr CLOSE { if $2 = 0. then raise Parse_error else $2 }
  | OPEN error CLOSE { 100. }
  | expr PLUS expr { $1 +. $3 }
  | expr MINUS expr { $1 -. $3 }
  | expr TIMES expr { $1 *. $3 }
  | expr POW expr { $1 ** $3 }
  | expr LESS expr { if $1 < $3 then 1. else 0. }
  | MINUS expr %prec NEGATE { -. $2 }
;

%%

let rec lexer (b : Lexing.lexbuf) =
  let at = b.lex_curr_p.pos_cnum in
  b.lex_start_p <- b.lex_curr_p;
  b.lex_curr_p <- { b.lex_curr_p with pos_cnum = at + 1 };
  if at >= b.lex_buffer_len then EOF
  else
    match Bytes.get b.lex_buffer at with
    | ' ' -> lexer b
    | '+' -> PLUS | '-' -> MINUS | '*' -> TIMES | '^' -> POW | '<' -> LESS
    | '(' -> OPEN | ')' -> CLOSE | ';' -> SEMI | '!' -> BANG
    | 'q' -> QUOTE "    2*(3+4)"
    | 'r' -> QUOTE "2*"
    | c -> NUM (float (int_of_string (String.make 1 c)))

let () = nested := fun text -> single lexer (Lexing.from_string text)

let run text =
  Printf.printf "== %s\n" text;
  match program lexer (Lexing.from_string text) with
  | count -> Printf.printf "%d statements\n" count; clear_parser ()
  | exception e -> print_endline (Printexc.to_string e)

let () =
  List.iter run
    [ "1+2*3;  2^3^2; ! -2^2; 9-3-2;"; "1<2; 1<2<3; 4;"; "1+*2 3; 5;"; "1+; +; 2; +;"; "(1+)*2;"; "(0) 7)+1;";
      "1+q*2;"; "r; 3;"; ") 1 2; 3;"; "1+"; "1; x"; String.make 50 '(' ^ "1" ^ String.make 50 ')' ^ ";" ]

(* A parser that can only reduce does not read another token. *)
let () =
  let b = Lexing.from_string "1+2;3" in
  let value = line lexer b in
  Printf.printf "%g after %d bytes\n" value b.lex_curr_p.pos_cnum
