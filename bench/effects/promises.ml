(* ocaml: 5.3 *)
(* async and await over promises: a tree of short tasks, some of which fail. *)
open Effect
open Effect.Deep

type 'a state = Waiting of ('a, unit) continuation list | Done of 'a | Broken of exn
type 'a promise = 'a state ref
type _ Effect.t += Async : (unit -> 'a) -> 'a promise Effect.t | Await : 'a promise -> 'a Effect.t

exception Unlucky of int

let ready : (unit -> unit) Stack.t = Stack.create ()

let settle promise state wake =
  match !promise with
  | Waiting waiters ->
    promise := state;
    List.iter (fun k -> Stack.push (fun () -> wake k) ready) waiters
  | Done _ | Broken _ -> assert false

let rec fork : type a. a promise -> (unit -> a) -> unit = fun promise task ->
  match task () with
  | v -> settle promise (Done v) (fun k -> continue k v)
  | exception e -> settle promise (Broken e) (fun k -> discontinue k e)
  | effect Async child, k ->
    let p = ref (Waiting []) in
    Stack.push (fun () -> fork p child) ready;
    continue k p
  | effect Await p, k ->
    (match !p with
     | Done v -> continue k v
     | Broken e -> discontinue k e
     | Waiting waiters -> p := Waiting (k :: waiters))

let run task =
  let result = ref (Waiting []) in
  fork result task;
  while not (Stack.is_empty ready) do Stack.pop ready () done;
  match !result with Done v -> v | Broken e -> raise e | Waiting _ -> failwith "stuck"

let rec sum low high =
  if high - low < 2 then if low mod 37 = 0 then raise (Unlucky low) else low
  else
    let middle = (low + high) / 2 in
    let left = perform (Async (fun () -> sum low middle)) in
    let right = perform (Async (fun () -> sum middle high)) in
    let value p = try perform (Await p) with Unlucky n -> -n in
    let first = value left in
    first + value right

let () = Printf.printf "%d\n" (run (fun () -> sum 0 1_500_000))
