(* ocaml: 5.3 *)
(* An evaluator in which each binding installs a handler, and a variable is an effect that passes
   the handlers of the other variables. *)
open Effect
open Effect.Deep

type term = Number of int | Variable of int | Add of term * term | Let of int * term * term
type _ Effect.t += Lookup : int -> int Effect.t

let rec eval = function
  | Number n -> n
  | Variable x -> perform (Lookup x)
  | Add (a, b) ->
    let first = eval a in
    (first + eval b) land 0xffffff
  | Let (x, bound, body) ->
    let value = eval bound in
    try_with eval body
      { effc = (fun (type a) (e : a Effect.t) ->
          match e with
          | Lookup y when x = y -> Some (fun (k : (a, _) continuation) -> continue k value)
          | _ -> None) }

let seed = ref 1

let random bound =
  seed := (!seed * 1103515245 + 12345) land 0x3fffffff;
  (!seed lsr 10) mod bound

let rec term bound size =
  if size < 2 then if random 3 = 0 then Number (random 100) else Variable (bound - 1 - random (min bound 4))
  else
    let left = term bound (size / 2) in
    if random 2 = 0 then Add (left, term bound (size / 2)) else Let (bound, left, term (bound + 1) (size / 2))

let () =
  let program = Let (0, Number 1, term 1 4096) in
  let total = ref 0 in
  for _ = 1 to 800 do total := !total + eval program done;
  Printf.printf "%d\n" !total
