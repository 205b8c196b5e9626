(* ocaml: 5.3 *)
(* Effects from the top of deep stacks, which grow as they go. *)
open Effect
open Effect.Deep

type _ Effect.t += Tick : int -> int Effect.t

let rec map f = function
  | [] -> []
  | x :: rest ->
    let y = f x in
    y :: map f rest

let () =
  let numbers = List.init 100_000 Fun.id and ticks = ref 0 and total = ref 0 in
  for _ = 1 to 60 do
    match map (fun x -> perform (Tick x)) numbers with
    | mapped -> total := List.fold_left ( + ) !total mapped land 0xffffff
    | effect Tick x, k ->
      incr ticks;
      continue k (x + !ticks)
  done;
  Printf.printf "%d %d\n" !ticks !total
