module Stack = Omlvm_parse_stack

exception Parse_error
exception YYexit of Obj.t

let rhs_start_pos = Stack.symbol_start
let rhs_end_pos = Stack.symbol_end
let symbol_end_pos () = rhs_end_pos (Stack.rule_length ())

let symbol_start_pos () =
  let length = Stack.rule_length () in
  let rec first_not_empty n =
    if n > length then symbol_end_pos ()
    else if rhs_start_pos n <> rhs_end_pos n then rhs_start_pos n
    else first_not_empty (n + 1)
  in
  first_not_empty 1

let symbol_start () = (symbol_start_pos ()).pos_cnum
let symbol_end () = (symbol_end_pos ()).pos_cnum
let rhs_start n = (rhs_start_pos n).pos_cnum
let rhs_end n = (rhs_end_pos n).pos_cnum
let clear_parser () = ()
let parse_error (_ : string) = ()

let set_trace on =
  let previous = !Stack.tracing in
  Stack.tracing := on;
  previous

(* The tables of OCaml's ocamlyacc, which are those of Berkeley yacc.

   The strings are arrays of signed 16-bit numbers. A token has a code, which [transl_const] or
   [transl_block] gives for its constructor. A rule has a length in [len], and a nonterminal in
   [lhs]. A state with a rule in [defred] reduces by it without reading a token.

   Three sparse matrices are laid over one another in [table]. A row starts at the offset that
   an index gives, or is empty if that is 0, and a slot is the row's if [check] holds the column.

     index     row           column    entry
     sindex    state         token     the state to shift to
     rindex    state         token     the rule to reduce by
     gindex    nonterminal   state     the state after a reduction, by default that of [dgoto]

   A parse starts in state 0, looking at a token whose code is the number of the entry point. It
   ends when an action raises [YYexit]. *)

type parser_env = Stack.t

type parse_tables = {
  actions : (parser_env -> Obj.t) array;
  transl_const : int array;
  transl_block : int array;
  lhs : string;
  len : string;
  defred : string;
  dgoto : string;
  sindex : string;
  rindex : string;
  gindex : string;
  tablesize : int;
  table : string;
  check : string;
  error_function : string -> unit;
  names_const : string;
  names_block : string;
}

let eof_code = 0
let error_code = 256
let absent = -1

(* An error is reported only once this many tokens have been shifted since the last. *)
let tokens_to_recover = 3

type parse = {
  tables : parse_tables;
  stack : Stack.t;
  next_token : Lexing.lexbuf -> Obj.t;
  lexbuf : Lexing.lexbuf;
  mutable code : int;  (* of the token last read, or [absent] once that is used *)
  mutable value : Obj.t;
  mutable start : Lexing.position;
  mutable stop : Lexing.position;
  mutable shifts_owed : int;  (* before recovery is over *)
}

let peek_val (stack : parser_env) depth =
  Obj.obj stack.values.(stack.rule_base + stack.rule_length - depth)

let entry table i = String.get_int16_le table (2 * i)

let look_up tables index row column =
  let offset = entry index row in
  let slot = offset + column in
  let is_in_table = offset <> 0 && slot >= 0 && slot <= tables.tablesize in
  if is_in_table && entry tables.check slot = column then entry tables.table slot else absent

let code_of tables token =
  if Obj.is_block token then tables.transl_block.(Obj.tag token)
  else tables.transl_const.(Obj.obj token)

let describe_token tables token =
  let name names i =
    Option.value (List.nth_opt (String.split_on_char '\000' names) i) ~default:"<unknown token>"
  in
  let describe_value value =
    if Obj.is_int value then string_of_int (Obj.obj value)
    else if Obj.tag value = Obj.string_tag then Obj.obj value
    else if Obj.tag value = Obj.double_tag then Printf.sprintf "%g" (Obj.obj value)
    else "_"
  in
  if Obj.is_int token then name tables.names_const (Obj.obj token)
  else name tables.names_block (Obj.tag token) ^ "(" ^ describe_value (Obj.field token 0) ^ ")"

let read_token p =
  let token = p.next_token p.lexbuf in
  p.code <- code_of p.tables token;
  p.value <- (if Obj.is_block token then Obj.field token 0 else Obj.repr ());
  p.start <- p.lexbuf.lex_start_p;
  p.stop <- p.lexbuf.lex_curr_p;
  if !Stack.tracing then
    Printf.eprintf "State %d: read token %s\n%!" (Stack.state p.stack) (describe_token p.tables token)

let shift p ~from target =
  if !Stack.tracing then Printf.eprintf "State %d: shift to state %d\n%!" from target;
  Stack.push p.stack target p.value p.start p.stop

(* Pops states until one can shift [error], and shifts it. The last to try is that of the entry
   point. *)
let rec shift_error p ~from =
  let state = Stack.state p.stack in
  let target = look_up p.tables p.tables.sindex state error_code in
  if target <> absent then begin
    if !Stack.tracing then Printf.eprintf "Recovering in state %d\n%!" state;
    shift p ~from target
  end
  else begin
    if !Stack.tracing then Printf.eprintf "Discarding state %d\n%!" state;
    if p.stack.top = 1 then begin
      if !Stack.tracing then prerr_endline "No more states to discard";
      raise Parse_error
    end;
    Stack.pop p.stack;
    shift_error p ~from
  end

(* After [error] has been shifted, tokens are dropped until one fits. *)
let is_dropping_tokens p = p.shifts_owed = tokens_to_recover

let recover p ~from =
  if not (is_dropping_tokens p) then begin
    p.shifts_owed <- tokens_to_recover;
    shift_error p ~from
  end
  else if p.code = eof_code then raise Parse_error
  else begin
    if !Stack.tracing then prerr_endline "Discarding last token read";
    p.code <- absent
  end

let reduce p rule =
  let { tables; stack; _ } = p in
  if !Stack.tracing then Printf.eprintf "State %d: reduce by rule %d\n%!" (Stack.state stack) rule;
  Stack.begin_rule stack (entry tables.len rule);
  let nonterminal = entry tables.lhs rule in
  let target = look_up tables tables.gindex nonterminal stack.states.(stack.rule_base) in
  let target = if target = absent then entry tables.dgoto nonterminal else target in
  match tables.actions.(rule) stack with
  | value -> Stack.end_rule stack target value
  | exception Parse_error ->
    if is_dropping_tokens p then Stack.pass_over_rule stack target else Stack.abandon_rule stack;
    recover p ~from:target

let act_on_token p state =
  let target = look_up p.tables p.tables.sindex state p.code in
  if target <> absent then begin
    p.code <- absent;
    if p.shifts_owed > 0 then p.shifts_owed <- p.shifts_owed - 1;
    shift p ~from:state target
  end
  else
    let rule = look_up p.tables p.tables.rindex state p.code in
    if rule <> absent then reduce p rule
    else begin
      if p.shifts_owed = 0 then p.tables.error_function "syntax error";
      recover p ~from:state
    end

let rec run p =
  let state = Stack.state p.stack in
  let default_rule = entry p.tables.defred state in
  if default_rule <> 0 then reduce p default_rule
  else begin
    if p.code = absent then read_token p;
    act_on_token p state
  end;
  run p

(* The tables of the last parse that failed, and the code of the token that it was looking at. *)
let last_failure : (parse_tables * int) option ref = ref None

let is_current_lookahead token =
  match !last_failure with
  | Some (tables, code) -> code_of tables (Obj.repr token) = code
  | None -> false

let yyparse tables entry_point next_token (lexbuf : Lexing.lexbuf) =
  Stack.with_new (fun stack ->
      let p =
        { tables; stack; lexbuf; next_token = (fun b -> Obj.repr (next_token b));
          code = entry_point; value = Obj.repr (); start = Lexing.dummy_pos;
          stop = lexbuf.lex_curr_p; shifts_owed = 0 }
      in
      try run p with
      | YYexit value -> Obj.obj value
      | failure ->
        last_failure := Some (tables, p.code);
        raise failure)
