(* ocaml: 5.3 *)
(* State, reader and writer as effects: many cheap operations, resumed at once, under one
   handler, under three nested ones, and under a shallow handler that carries the state. *)
open Effect

type _ Effect.t +=
  | Get : int Effect.t
  | Put : int -> unit Effect.t
  | Ask : int Effect.t
  | Tell : int -> unit Effect.t

let with_state init f =
  let state : int ref = ref init in
  match f () with
  | () -> !state
  | effect Get, k -> Deep.continue k !state
  | effect Put v, k -> state := v; Deep.continue k ()

let with_reader (env : int) f = try f () with effect Ask, k -> Deep.continue k env

let with_writer f =
  let log = ref 0 in
  match f () with
  | result -> result, !log
  | effect Tell v, k -> log := (!log * 31 + v) land 0x3fffffff; Deep.continue k ()

let with_shallow_state init f =
  let rec go : type a. int -> (a, unit) Shallow.continuation -> a -> int =
    fun state k v ->
      Shallow.continue_with k v
        { retc = (fun () -> state);
          exnc = raise;
          effc = (fun (type b) (e : b Effect.t) ->
            match e with
            | Get -> Some (fun (k : (b, unit) Shallow.continuation) -> go state k state)
            | Put state -> Some (fun (k : (b, unit) Shallow.continuation) -> go state k ())
            | _ -> None) }
  in
  go init (Shallow.fiber f) ()

let churn steps () =
  for i = 1 to steps do
    perform (Put ((perform Get * 5 + i) land 0xffffff))
  done

let collatz limit () =
  for start = 1 to limit do
    perform (Put start);
    let steps = ref 0 in
    while perform Get <> 1 do
      let n = perform Get in
      perform (Put (if n land 1 = 0 then n / 2 else perform Ask * n + 1));
      incr steps
    done;
    perform (Tell !steps)
  done

let () =
  Printf.printf "deep: %d\n" (with_state 1 (churn 4_000_000));
  let log = ref 0 in
  let last =
    with_state 0 (fun () -> log := snd (with_writer (fun () -> with_reader 3 (collatz 15_000))))
  in
  Printf.printf "nested: %d %d\n" last !log;
  Printf.printf "shallow: %d\n" (with_shallow_state 2 (churn 2_500_000))
