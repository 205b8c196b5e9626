(* What ocamlyacc 4.13.1 makes of statements.mly, without its line directives. *)
type token =
  | NUM of (float)
  | QUOTE of (string)
  | PLUS
  | MINUS
  | TIMES
  | POW
  | LESS
  | OPEN
  | CLOSE
  | SEMI
  | BANG
  | EOF

open Parsing;;
let _ = parse_error;;
let parse_error message = print_endline message
let place () = Printf.sprintf "%d-%d" (symbol_start ()) (symbol_end ())
let nested : (string -> float) ref = ref (fun _ -> 0.)
type point = { x : float }
type other = { x : int }
let yytransl_const = [|
  259 (* PLUS *);
  260 (* MINUS *);
  261 (* TIMES *);
  262 (* POW *);
  263 (* LESS *);
  264 (* OPEN *);
  265 (* CLOSE *);
  266 (* SEMI *);
  267 (* BANG *);
    0 (* EOF *);
    0|]

let yytransl_block = [|
  257 (* NUM *);
  258 (* QUOTE *);
    0|]

let yylhs = "\255\255\
\001\000\002\000\003\000\005\000\005\000\007\000\007\000\007\000\
\009\000\008\000\008\000\004\000\006\000\006\000\006\000\006\000\
\006\000\006\000\006\000\006\000\006\000\006\000\000\000\000\000\
\000\000"

let yylen = "\002\000\
\002\000\002\000\002\000\000\000\002\000\003\000\002\000\003\000\
\001\000\000\000\001\000\001\000\001\000\001\000\003\000\003\000\
\003\000\003\000\003\000\003\000\003\000\002\000\002\000\002\000\
\002\000"

let yydefred = "\000\000\
\004\000\000\000\000\000\000\000\023\000\000\000\013\000\014\000\
\000\000\000\000\024\000\000\000\025\000\000\000\000\000\000\000\
\011\000\001\000\005\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\002\000\003\000\007\000\009\000\
\000\000\000\000\000\000\016\000\015\000\000\000\000\000\000\000\
\000\000\000\000\008\000\006\000"

let yydgoto = "\004\000\
\005\000\011\000\013\000\034\000\006\000\012\000\019\000\020\000\
\033\000"

let yysindex = "\049\000\
\000\000\015\255\015\255\000\000\000\000\001\000\000\000\000\000\
\015\255\005\255\000\000\044\000\000\000\035\255\246\254\010\255\
\000\000\000\000\000\000\015\255\012\255\002\255\051\255\015\255\
\015\255\015\255\015\255\015\255\000\000\000\000\000\000\000\000\
\011\255\016\255\058\255\000\000\000\000\253\254\253\254\012\255\
\012\255\063\255\000\000\000\000"

let yyrindex = "\000\000\
\000\000\000\000\000\000\000\000\000\000\045\255\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\004\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\017\255\000\000\000\000\028\000\036\000\012\000\
\020\000\024\000\000\000\000\000"

let yygindex = "\000\000\
\000\000\000\000\000\000\000\000\000\000\005\000\000\000\000\000\
\000\000"

let yytablesize = 307
let yytable = "\031\000\
\018\000\026\000\027\000\022\000\022\000\007\000\008\000\014\000\
\009\000\032\000\036\000\019\000\010\000\021\000\023\000\007\000\
\008\000\027\000\009\000\020\000\043\000\000\000\010\000\021\000\
\035\000\044\000\012\000\017\000\038\000\039\000\040\000\041\000\
\042\000\000\000\000\000\018\000\000\000\024\000\025\000\026\000\
\027\000\028\000\000\000\029\000\030\000\010\000\010\000\000\000\
\010\000\001\000\002\000\003\000\010\000\024\000\025\000\026\000\
\027\000\028\000\000\000\037\000\024\000\025\000\026\000\027\000\
\028\000\024\000\025\000\026\000\027\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\000\
\015\000\000\000\000\000\000\000\000\000\000\000\022\000\022\000\
\022\000\016\000\022\000\017\000\022\000\022\000\019\000\019\000\
\019\000\000\000\019\000\000\000\019\000\019\000\020\000\020\000\
\020\000\000\000\020\000\000\000\020\000\020\000\017\000\017\000\
\021\000\021\000\017\000\000\000\017\000\017\000\018\000\018\000\
\000\000\000\000\018\000\000\000\018\000\018\000\024\000\025\000\
\026\000\027\000\028\000"

let yycheck = "\010\001\
\000\000\005\001\006\001\000\000\000\001\001\001\002\001\003\000\
\004\001\000\001\009\001\000\000\008\001\009\000\010\000\001\001\
\002\001\006\001\004\001\000\000\010\001\255\255\008\001\000\000\
\020\000\010\001\010\001\000\000\024\000\025\000\026\000\027\000\
\028\000\255\255\255\255\000\000\255\255\003\001\004\001\005\001\
\006\001\007\001\255\255\000\000\010\001\001\001\002\001\255\255\
\004\001\001\000\002\000\003\000\008\001\003\001\004\001\005\001\
\006\001\007\001\255\255\009\001\003\001\004\001\005\001\006\001\
\007\001\003\001\004\001\005\001\006\001\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\255\
\000\001\255\255\255\255\255\255\255\255\255\255\003\001\004\001\
\005\001\009\001\007\001\011\001\009\001\010\001\003\001\004\001\
\005\001\255\255\007\001\255\255\009\001\010\001\003\001\004\001\
\005\001\255\255\007\001\255\255\009\001\010\001\003\001\004\001\
\009\001\010\001\007\001\255\255\009\001\010\001\003\001\004\001\
\255\255\255\255\007\001\255\255\009\001\010\001\003\001\004\001\
\005\001\006\001\007\001"

let yynames_const = "\
  PLUS\000\
  MINUS\000\
  TIMES\000\
  POW\000\
  LESS\000\
  OPEN\000\
  CLOSE\000\
  SEMI\000\
  BANG\000\
  EOF\000\
  "

let yynames_block = "\
  NUM\000\
  QUOTE\000\
  "

let yyact = [|
  (fun _ -> failwith "parser")
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 1 : 'statements) in
    Obj.repr(
                        ( _1 )
               : int))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 1 : 'expr) in
    Obj.repr(
                 ( _1 )
               : float))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 1 : 'expr) in
    Obj.repr(
                ( _1 )
               : float))
; (fun __caml_parser_env ->
    Obj.repr(
                ( 0 )
               : 'statements))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 1 : 'statements) in
    let _2 = (Parsing.peek_val __caml_parser_env 0 : 'statement) in
    Obj.repr(
                         ( _1 + 1 )
               : 'statements))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 2 : 'bang) in
    let _2 = (Parsing.peek_val __caml_parser_env 1 : point) in
    Obj.repr(
                    ( Printf.printf "%g at %s, bang at %d-%d, $1\n" _2.x (place ()) (rhs_start 1) (rhs_end 1) )
               : 'statement))
; (fun __caml_parser_env ->
    Obj.repr(
               ( Printf.printf "skipped to %d\n" (rhs_end 2) )
               : 'statement))
; (fun __caml_parser_env ->
    let _2 = (Parsing.peek_val __caml_parser_env 1 : 'refused) in
    Obj.repr(
                       ( print_endline "passed over" )
               : 'statement))
; (fun __caml_parser_env ->
    Obj.repr(
               ( raise Parse_error )
               : 'refused))
; (fun __caml_parser_env ->
    Obj.repr(
      ( () )
               : 'bang))
; (fun __caml_parser_env ->
    Obj.repr(
                    ( () )
               : 'bang))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 0 : 'expr) in
    Obj.repr(
            ( { x = _1 } )
               : point))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 0 : float) in
    Obj.repr(
        ( _1 )
               : 'expr))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 0 : string) in
    Obj.repr(
          ( let inner = !nested _1 in Printf.printf "quote ends at %d\n" (symbol_end ()); inner )
               : 'expr))
; (fun __caml_parser_env ->
    let _2 = (Parsing.peek_val __caml_parser_env 1 : 'expr) in
    Obj.repr(
                    ( if _2 = 0. then raise Parse_error else _2 )
               : 'expr))
; (fun __caml_parser_env ->
    Obj.repr(
                     ( 100. )
               : 'expr))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 2 : 'expr) in
    let _3 = (Parsing.peek_val __caml_parser_env 0 : 'expr) in
    Obj.repr(
                   ( _1 +. _3 )
               : 'expr))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 2 : 'expr) in
    let _3 = (Parsing.peek_val __caml_parser_env 0 : 'expr) in
    Obj.repr(
                    ( _1 -. _3 )
               : 'expr))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 2 : 'expr) in
    let _3 = (Parsing.peek_val __caml_parser_env 0 : 'expr) in
    Obj.repr(
                    ( _1 *. _3 )
               : 'expr))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 2 : 'expr) in
    let _3 = (Parsing.peek_val __caml_parser_env 0 : 'expr) in
    Obj.repr(
                  ( _1 ** _3 )
               : 'expr))
; (fun __caml_parser_env ->
    let _1 = (Parsing.peek_val __caml_parser_env 2 : 'expr) in
    let _3 = (Parsing.peek_val __caml_parser_env 0 : 'expr) in
    Obj.repr(
                   ( if _1 < _3 then 1. else 0. )
               : 'expr))
; (fun __caml_parser_env ->
    let _2 = (Parsing.peek_val __caml_parser_env 0 : 'expr) in
    Obj.repr(
                            ( -. _2 )
               : 'expr))
(* Entry program *)
; (fun __caml_parser_env -> raise (Parsing.YYexit (Parsing.peek_val __caml_parser_env 0)))
(* Entry single *)
; (fun __caml_parser_env -> raise (Parsing.YYexit (Parsing.peek_val __caml_parser_env 0)))
(* Entry line *)
; (fun __caml_parser_env -> raise (Parsing.YYexit (Parsing.peek_val __caml_parser_env 0)))
|]
let yytables =
  { Parsing.actions=yyact;
    Parsing.transl_const=yytransl_const;
    Parsing.transl_block=yytransl_block;
    Parsing.lhs=yylhs;
    Parsing.len=yylen;
    Parsing.defred=yydefred;
    Parsing.dgoto=yydgoto;
    Parsing.sindex=yysindex;
    Parsing.rindex=yyrindex;
    Parsing.gindex=yygindex;
    Parsing.tablesize=yytablesize;
    Parsing.table=yytable;
    Parsing.check=yycheck;
    Parsing.error_function=parse_error;
    Parsing.names_const=yynames_const;
    Parsing.names_block=yynames_block }
let program (lexfun : Lexing.lexbuf -> token) (lexbuf : Lexing.lexbuf) =
   (Parsing.yyparse yytables 1 lexfun lexbuf : int)
let single (lexfun : Lexing.lexbuf -> token) (lexbuf : Lexing.lexbuf) =
   (Parsing.yyparse yytables 2 lexfun lexbuf : float)
let line (lexfun : Lexing.lexbuf -> token) (lexbuf : Lexing.lexbuf) =
   (Parsing.yyparse yytables 3 lexfun lexbuf : float)
;;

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
