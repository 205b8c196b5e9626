module Stack = Omlvm_parse_stack

type stack = Stack.t

type 'token t = {
  states : string;
  terminals : string;
  gotos : string;
  productions : string;
  terminal_count : int;
  nonterminal_count : int;
  eof : int;
  token_names : string;
  terminal_of : 'token -> int;
  value_of : 'token -> Obj.t;
  report : string -> unit;
  actions : (stack -> Obj.t) array;
}

let entry table i = String.get_uint16_le table (2 * i)
let default_action g state = entry g.states (3 * state)
let action g state terminal = entry g.terminals ((entry g.states ((3 * state) + 1) * g.terminal_count) + terminal)
let goto g state nonterminal = entry g.gotos ((entry g.states ((3 * state) + 2) * g.nonterminal_count) + nonterminal)
let fail = 0
let is_shift action = action land 1 = 1

(* The state to shift to, or the production to reduce. *)
let target action = (action - 1) lsr 1

let error_terminal = 1
let no_terminal = -1

(* An error is reported only once this many tokens have been shifted since the last. *)
let quiet_shifts = 3

type 'token parse = {
  grammar : 'token t;
  stack : stack;
  lexer : Lexing.lexbuf -> 'token;
  lexbuf : Lexing.lexbuf;
  mutable lookahead : int;
  (* These three stay those of the last token read, after it is shifted. *)
  mutable token_value : Obj.t;
  mutable token_start : Lexing.position;
  mutable token_end : Lexing.position;
  mutable quiet_for : int;  (* how many more shifts *)
}

let value (stack : stack) n = Obj.obj stack.values.(stack.rule_base + n)
let trace p step = prerr_endline ("State " ^ string_of_int (Stack.state p.stack) ^ ": " ^ step)

let read p =
  let token = p.lexer p.lexbuf in
  p.lookahead <- p.grammar.terminal_of token;
  p.token_value <- p.grammar.value_of token;
  p.token_start <- p.lexbuf.lex_start_p;
  p.token_end <- p.lexbuf.lex_curr_p;
  if !Stack.tracing then
    trace p ("read token " ^ List.nth (String.split_on_char '\n' p.grammar.token_names) p.lookahead)

let shift p state =
  if !Stack.tracing then trace p ("shift to state " ^ string_of_int state);
  Stack.push p.stack state p.token_value p.token_start p.token_end

(* Pops states until one can shift [error]. The initial state is the entry 1. *)
let rec unwind p =
  if p.stack.top = 0 then raise Parsing.Parse_error;
  let on_error = action p.grammar (Stack.state p.stack) error_terminal in
  if is_shift on_error then shift p (target on_error)
  else begin
    if !Stack.tracing then trace p "discard this state";
    Stack.pop p.stack;
    unwind p
  end

(* After [error] has been shifted, tokens are dropped until one fits. *)
let is_dropping_tokens p = p.quiet_for = quiet_shifts

let recover p =
  if not (is_dropping_tokens p) then begin
    p.quiet_for <- quiet_shifts;
    unwind p
  end
  else if p.lookahead = p.grammar.eof then raise Parsing.Parse_error
  else begin
    if !Stack.tracing then trace p "discard the token";
    p.lookahead <- no_terminal
  end

let reduce p production =
  let g = p.grammar in
  if !Stack.tracing then trace p ("reduce by rule " ^ string_of_int (production + 1));
  Stack.begin_rule p.stack (entry g.productions (2 * production));
  let below = p.stack.states.(p.stack.rule_base) in
  let next = goto g below (entry g.productions ((2 * production) + 1)) in
  match g.actions.(production) p.stack with
  | result -> Stack.end_rule p.stack next result
  | exception Parsing.Parse_error ->
    if is_dropping_tokens p then Stack.pass_over_rule p.stack next else Stack.abandon_rule p.stack;
    recover p

let next_action p =
  let state = Stack.state p.stack in
  let default = default_action p.grammar state in
  if default <> fail then default
  else begin
    if p.lookahead = no_terminal then read p;
    action p.grammar state p.lookahead
  end

let rec steps p =
  let action = next_action p in
  if is_shift action then begin
    p.lookahead <- no_terminal;
    if p.quiet_for > 0 then p.quiet_for <- p.quiet_for - 1;
    shift p (target action);
    steps p
  end
  else if action = fail then begin
    if p.quiet_for = 0 then p.grammar.report "syntax error";
    recover p;
    steps p
  end
  else if target action < Array.length p.grammar.actions then begin
    reduce p (target action);
    steps p
  end
  else p.stack.values.(p.stack.top)

let run grammar initial lexer (lexbuf : Lexing.lexbuf) =
  Stack.with_new (fun stack ->
      let p =
        { grammar; stack; lexer; lexbuf; lookahead = no_terminal; token_value = Obj.repr ();
          token_start = Lexing.dummy_pos; token_end = lexbuf.lex_curr_p; quiet_for = 0 }
      in
      Stack.push stack initial p.token_value p.token_start p.token_end;
      Obj.obj (steps p))

type 'token functions = (Lexing.lexbuf -> 'token) -> Lexing.lexbuf -> Obj.t

let run_fastest grammar ~lean ~placed initial lexer lexbuf =
  if !Stack.tracing || grammar.report != Parsing.parse_error then run grammar initial lexer lexbuf
  else if Stack.positions_are_read () then Obj.obj (Stack.with_cells (fun () -> placed lexer lexbuf))
  else Obj.obj (lean lexer lexbuf)
