module Cell = Omlvm_cell

type patience = int option

type 'token t = {
  states : string;
  actions : string;
  gotos : string;
  terminal_count : int;
  terminals : int array;  (* by the ranks of the tokens *)
  error : exn;
  recovers : bool;
  production_count : int;
  reducers : 'token reducer array;  (* those past the productions accept the input *)
}

and 'token parse = {
  grammar : 'token t;
  input : 'token Cell.input;
  stops_at_goto : bool;
  mutable lookahead : int;
  mutable patience : patience;
}

and 'token reducer = 'token parse -> Cell.t -> 'token -> Obj.t

external get16 : string -> int -> int = "%caml_string_get16u"

(* Each state has five numbers of two bytes. *)
let state_count g = String.length g.states / 10
let entry table i = get16 table (2 * i)
let default_action g state = entry g.states (5 * state)
let reads g state = entry g.states ((5 * state) + 1) = 1
let action g state terminal = entry g.actions ((entry g.states ((5 * state) + 2) * g.terminal_count) + terminal)
let first_goto g state = entry g.states ((5 * state) + 3) + (entry g.states ((5 * state) + 4) lsl 16)
let fail = 0
let is_shift action = action land 1 = 1

(* The state to shift to, or the production to reduce. *)
let target action = (action - 1) lsr 1

(* No state that looks at a token has an action for the terminal 0. *)
let end_terminal = 0
let error_terminal = 1
let first_token = 2

(* A number for each constructor of a type. *)
let rank token =
  let token = Obj.repr token in
  if Obj.is_int token then 2 * (Obj.obj token : int) else (2 * Obj.tag token) + 1

let make ~states ~actions ~gotos ~tokens ~error ~recovers ~starts reducers =
  let terminals = Array.make (Array.fold_left (fun size token -> max size (rank token + 1)) 0 tokens) end_terminal in
  Array.iteri (fun i token -> terminals.(rank token) <- first_token + i) tokens;
  let accept _ stack _ = Cell.value stack in
  { states; actions; gotos; terminal_count = first_token + Array.length tokens; terminals; error; recovers;
    production_count = Array.length reducers; reducers = Array.append reducers (Array.make starts accept) }

let terminal_of g token =
  let rank = rank token in
  if rank >= 0 && rank < Array.length g.terminals then Array.unsafe_get g.terminals rank else end_terminal

(* A parser that shifts [error] without reading a token could do so for ever. It may do so once for
   each cell that its stack had at first, and once for each state. *)
let lose_patience g stack patience =
  let rec depth cell count = if Cell.below cell == cell then count else depth (Cell.below cell) (count + 1) in
  match patience with
  | None -> Some (depth stack 0 + state_count g)
  | Some left -> Some (left - 1)

let is_exhausted patience = patience = Some 0

let reduce p stack token action = (Array.unsafe_get p.grammar.reducers (target action)) p stack token

(* A token is read as soon as the one before it has been shifted, unless the input may end there. *)
let rec enter p stack token =
  if reads p.grammar (Cell.state stack) then begin
    let token = Cell.read p.input in
    p.lookahead <- terminal_of p.grammar token;
    step p stack token
  end
  else begin
    p.lookahead <- end_terminal;
    step p stack token
  end

and step p stack token =
  let default = default_action p.grammar (Cell.state stack) in
  if default <> fail then reduce p stack token default
  else
    let action = action p.grammar (Cell.state stack) p.lookahead in
    if is_shift action then shift p stack token (target action)
    else if action <> fail then reduce p stack token action
    else on_error p stack token

and shift p below token state =
  let stack = Cell.push_token p.input below state token in
  if p.lookahead <> error_terminal || (p.grammar.recovers && reads p.grammar state) then enter p stack token
  else begin
    p.patience <- lose_patience p.grammar stack p.patience;
    if is_exhausted p.patience then raise p.grammar.error;
    if p.grammar.recovers then enter p stack token else step p stack token
  end

(* The lookahead is replaced by [error]. Where that does not fit either, the legacy strategy pops. *)
and on_error p stack token =
  if p.lookahead <> error_terminal then begin
    p.lookahead <- error_terminal;
    step p stack token
  end
  else pop p stack token

(* A default reduction is not made again, since it would only lead back to the state popped. *)
and pop p stack token =
  let below = Cell.below stack in
  if below == stack || not p.grammar.recovers then raise p.grammar.error
  else if default_action p.grammar (Cell.state below) <> fail then pop p below token
  else step p below token

let goto nonterminal p below value start stop token =
  let state = entry p.grammar.gotos (first_goto p.grammar (Cell.state below) + nonterminal) in
  let stack = Cell.push below state value start stop in
  if p.stops_at_goto then Obj.repr stack else step p stack token

let run grammar state lexer lexbuf =
  let input = Cell.input lexer lexbuf in
  let p = { grammar; input; stops_at_goto = false; lookahead = end_terminal; patience = None } in
  enter p (Cell.bottom input state) (Cell.no_token ())

(* Single steps. *)

type decision = Always of int | Reduce of int | Shift of int | Fail

let decide g state token =
  let action = action g state (Option.fold token ~none:error_terminal ~some:(terminal_of g)) in
  if default_action g state <> fail then Always (target (default_action g state))
  else if action = fail then Fail
  else if is_shift action then Shift (target action)
  else Reduce (target action)

let may_reduce g state production =
  let is_wanted action = action <> fail && (not (is_shift action)) && target action = production in
  is_wanted (default_action g state) || List.exists is_wanted (List.init g.terminal_count (action g state))

let accepts g production = production >= g.production_count
let error g = g.error

(* A reducer does not look at the input, nor at the token. *)
let reduce_once grammar production stack : Cell.t =
  let p = { grammar; input = Obj.magic (); stops_at_goto = true; lookahead = end_terminal; patience = None } in
  Obj.obj (grammar.reducers.(production) p stack (Cell.no_token ()))
