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

let innermost : t option ref = ref None

let current () =
  match !innermost with
  | Some stack -> stack
  | None -> create ()

let with_new parse =
  let outer = !innermost in
  let stack = create () in
  innermost := Some stack;
  Fun.protect (fun () -> parse stack) ~finally:(fun () -> innermost := outer)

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
