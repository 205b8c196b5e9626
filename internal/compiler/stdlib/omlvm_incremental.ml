module Cell = Omlvm_cell
module Engine = Omlvm_menhir

module type S = sig
  type token
  type production
  type 'a env

  type 'a checkpoint = private
    | InputNeeded of 'a env
    | Shifting of 'a env * 'a env * bool
    | AboutToReduce of 'a env * production
    | HandlingError of 'a env
    | Accepted of 'a
    | Rejected

  type strategy = [ `Legacy | `Simplified ]
  type supplier = unit -> token * Lexing.position * Lexing.position
  type 'a lr1state
  type element = Element : 'a lr1state * 'a * Lexing.position * Lexing.position -> element

  val offer : 'a checkpoint -> token * Lexing.position * Lexing.position -> 'a checkpoint
  val resume : ?strategy:strategy -> 'a checkpoint -> 'a checkpoint
  val lexer_lexbuf_to_supplier : (Lexing.lexbuf -> token) -> Lexing.lexbuf -> supplier
  val loop : ?strategy:strategy -> supplier -> 'a checkpoint -> 'a
  val loop_handle : ('a -> 'answer) -> ('a checkpoint -> 'answer) -> supplier -> 'a checkpoint -> 'answer

  val loop_handle_undo :
    ('a -> 'answer) -> ('a checkpoint -> 'a checkpoint -> 'answer) -> supplier -> 'a checkpoint -> 'answer

  val shifts : 'a checkpoint -> 'a env option
  val acceptable : 'a checkpoint -> token -> Lexing.position -> bool
  val number : _ lr1state -> int
  val production_index : production -> int
  val find_production : int -> production
  val top : 'a env -> element option
  val pop_many : int -> 'a env -> 'a env option
  val get : int -> 'a env -> element option
  val current_state_number : 'a env -> int
  val equal : 'a env -> 'a env -> bool
  val positions : 'a env -> Lexing.position * Lexing.position
  val env_has_default_reduction : 'a env -> bool
  val state_has_default_reduction : _ lr1state -> bool
  val pop : 'a env -> 'a env option
  val force_reduction : production -> 'a env -> 'a env
  val input_needed : 'a env -> 'a checkpoint
end

module type PARSER = sig
  type token

  val tables : token Omlvm_menhir.t

  val numbers : string
end

module Make (P : PARSER) = struct
  type token = P.token
  type production = int

  (* The lookahead is the token, until an error replaces it with the terminal [error]. *)
  type 'a env = {
    stack : Cell.t;
    token : token;
    start : Lexing.position;
    stop : Lexing.position;
    is_error : bool;
    patience : Engine.patience;
  }

  type 'a checkpoint =
    | InputNeeded of 'a env
    | Shifting of 'a env * 'a env * bool
    | AboutToReduce of 'a env * production
    | HandlingError of 'a env
    | Accepted of 'a
    | Rejected

  type strategy = [ `Legacy | `Simplified ]
  type supplier = unit -> token * Lexing.position * Lexing.position
  type 'a lr1state = int
  type element = Element : 'a lr1state * 'a * Lexing.position * Lexing.position -> element

  let state env = Cell.state env.stack
  let pop env = if Cell.below env.stack == env.stack then None else Some { env with stack = Cell.below env.stack }

  let begin_at state position =
    InputNeeded
      { stack = Cell.bottom_at position state; token = Cell.no_token (); start = position; stop = position;
        is_error = false; patience = None }

  let announce env production =
    if Engine.accepts P.tables production then Accepted (Cell.value env.stack) else AboutToReduce (env, production)

  let shifting env state ~reads =
    let stack = Cell.push env.stack state (Obj.repr env.token) env.start env.stop in
    if not reads then Shifting (env, { env with stack }, false)
    else if Engine.reads P.tables state then Shifting (env, { env with stack }, true)
    else Shifting (env, { env with stack; token = Cell.no_token (); is_error = false }, false)

  let shift_error strategy env state =
    let reads = strategy = `Legacy in
    if reads && Engine.reads P.tables state then shifting env state ~reads
    else
      let patience = Engine.lose_patience P.tables env.stack env.patience in
      if Engine.is_exhausted patience then Rejected else shifting { env with patience } state ~reads

  (* Goes as far as the next checkpoint. *)
  let step env =
    match Engine.decide P.tables (state env) (if env.is_error then None else Some env.token) with
    | Always production -> announce env production
    | _ when env.is_error -> HandlingError env
    | Reduce production -> announce env production
    | Shift state -> shifting env state ~reads:true
    | Fail -> HandlingError { env with is_error = true }

  let force_reduction production env = { env with stack = Engine.reduce_once P.tables production env.stack }

  (* A state with a default reduction is met here only by popping, and has made that reduction. *)
  let handle_error strategy env =
    match (Engine.decide P.tables (state env) None, pop env) with
    | Reduce production, _ when Engine.accepts P.tables production -> announce env production
    | Reduce production, _ -> step (force_reduction production env)
    | Shift state, _ -> shift_error strategy env state
    | (Fail | Always _), Some popped when strategy = `Legacy -> HandlingError popped
    | (Fail | Always _), _ -> Rejected

  let offer checkpoint (token, start, stop) =
    match checkpoint with
    | InputNeeded env -> step { env with token; start; stop; is_error = false }
    | _ -> invalid_arg "offer expects InputNeeded"

  let resume ?(strategy : strategy = `Legacy) = function
    | Shifting (_, env, true) -> InputNeeded env
    | Shifting (_, env, false) -> step env
    | AboutToReduce (env, production) -> step (force_reduction production env)
    | HandlingError env -> handle_error strategy env
    | _ -> invalid_arg "resume expects HandlingError | Shifting | AboutToReduce"

  let lexer_lexbuf_to_supplier lexer (lexbuf : Lexing.lexbuf) () =
    let token = lexer lexbuf in
    (token, lexbuf.lex_start_p, lexbuf.lex_curr_p)

  let rec loop ?strategy supplier checkpoint =
    match checkpoint with
    | InputNeeded _ -> loop ?strategy supplier (offer checkpoint (supplier ()))
    | Shifting _ | AboutToReduce _ | HandlingError _ -> loop ?strategy supplier (resume ?strategy checkpoint)
    | Accepted value -> value
    | Rejected -> raise (Engine.error P.tables)

  let loop_handle_undo succeed fail supplier checkpoint =
    let rec continue last_input checkpoint =
      match checkpoint with
      | InputNeeded _ -> continue checkpoint (offer checkpoint (supplier ()))
      | Shifting _ | AboutToReduce _ -> continue last_input (resume checkpoint)
      | HandlingError _ | Rejected -> fail last_input checkpoint
      | Accepted value -> succeed value
    in
    continue checkpoint checkpoint

  let loop_handle succeed fail = loop_handle_undo succeed (fun _ checkpoint -> fail checkpoint)

  let rec shifts checkpoint =
    match checkpoint with
    | Shifting (env, _, _) -> Some env
    | AboutToReduce _ -> shifts (resume checkpoint)
    | _ -> None

  let acceptable checkpoint token position = Option.is_some (shifts (offer checkpoint (token, position, position)))
  let number state = String.get_uint16_le P.numbers (2 * state)
  let production_index = Fun.id
  let find_production = Fun.id

  let top env =
    let cell = env.stack in
    Option.map (fun _ -> Element (state env, Cell.value cell, Cell.start cell, Cell.stop cell)) (pop env)

  let rec pop_many count env = if count = 0 then Some env else Option.bind (pop env) (pop_many (count - 1))
  let get index env = Option.bind (pop_many index env) top
  let current_state_number env = number (state env)
  let equal a b = a.stack == b.stack
  let positions env = (env.start, env.stop)

  let state_has_default_reduction state =
    match Engine.decide P.tables state None with
    | Always _ -> true
    | _ -> false

  let env_has_default_reduction env = state_has_default_reduction (state env)

  let force_reduction production env =
    if not (Engine.may_reduce P.tables (state env) production) then
      invalid_arg "force_reduction: this reduction is not permitted in this state";
    force_reduction production env

  let input_needed env = InputNeeded env
end
