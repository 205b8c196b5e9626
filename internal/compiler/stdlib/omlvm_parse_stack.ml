type t = {
  mutable states : int array;
  mutable values : Obj.t array;
  mutable starts : Lexing.position array;
  mutable ends : Lexing.position array;
  mutable top : int;
  mutable rule_base : int;
  mutable rule_length : int;
}

let initial_size = 32

(* As this is not a float, the array of values is never a flat one. *)
let no_value = Obj.repr ()

let create () =
  { states = Array.make initial_size 0;
    values = Array.make initial_size no_value;
    starts = Array.make initial_size Lexing.dummy_pos;
    ends = Array.make initial_size Lexing.dummy_pos;
    top = 0; rule_base = 0; rule_length = 0 }

(* The parse under way. Without arrays, it has the cells of a rule, or there is none. *)
type parse = { mutable arrays : t option; mutable cells : Omlvm_cell.t; mutable length : int }

let no_cells = Omlvm_cell.bottom_at Lexing.dummy_pos 0
let current = { arrays = None; cells = no_cells; length = 0 }

let with_current arrays parse =
  let { arrays = outer; cells; length } = current in
  current.arrays <- arrays;
  Fun.protect parse ~finally:(fun () ->
      current.arrays <- outer;
      current.cells <- cells;
      current.length <- length)

let with_new parse =
  let stack = create () in
  with_current (Some stack) (fun () -> parse stack)

let with_cells parse = with_current None parse

let begin_rule_on cells length =
  current.cells <- cells;
  current.length <- length

(* The linker keeps a definition of the library, and so runs it, only if the program can reach it.
   All that reads positions goes through [observed]. *)
let is_observed = ref false
let observed = is_observed := true; current
let positions_are_read () = !is_observed

let rule_length () =
  match observed.arrays with
  | Some stack -> stack.rule_length
  | None -> observed.length

let cell_of_symbol n =
  let rec descend cell count = if count = 0 then cell else descend (Omlvm_cell.below cell) (count - 1) in
  if n > observed.length then no_cells else descend observed.cells (observed.length - n)

let symbol_start n =
  match observed.arrays with
  | Some stack -> stack.starts.(stack.rule_base + n)
  | None -> Omlvm_cell.start (cell_of_symbol n)

let symbol_end n =
  match observed.arrays with
  | Some stack -> stack.ends.(stack.rule_base + n)
  | None -> Omlvm_cell.stop (cell_of_symbol n)

let state stack = stack.states.(stack.top)

let grow stack =
  let doubled entries = Array.append entries entries in
  stack.states <- doubled stack.states;
  stack.values <- doubled stack.values;
  stack.starts <- doubled stack.starts;
  stack.ends <- doubled stack.ends

let push stack state value start stop =
  let top = stack.top + 1 in
  if top = Array.length stack.states then grow stack;
  stack.top <- top;
  stack.states.(top) <- state;
  stack.values.(top) <- value;
  stack.starts.(top) <- start;
  stack.ends.(top) <- stop

let pop stack = stack.top <- stack.top - 1

let begin_rule stack length =
  stack.rule_base <- stack.top - length;
  stack.rule_length <- length

(* An empty symbol lies at the end of the symbol before it. *)
let end_rule stack state value =
  let stop = stack.ends.(stack.top) in
  let start = if stack.rule_length = 0 then stop else stack.starts.(stack.rule_base + 1) in
  stack.top <- stack.rule_base;
  push stack state value start stop

let abandon_rule stack = stack.top <- stack.rule_base + min 1 stack.rule_length

let pass_over_rule stack state =
  abandon_rule stack;
  end_rule stack state (if stack.rule_length = 0 then no_value else stack.values.(stack.top))

let tracing = ref false
