(* ocaml: 5.3 *)
(* The sieve of Eratosthenes as a pipeline of coroutines, joined by shallow handlers. *)
open Effect
open Effect.Shallow

type _ Effect.t += Emit : int -> unit Effect.t
type source = { mutable rest : (unit, unit) continuation }

let pull source =
  continue_with source.rest ()
    { retc = (fun () -> failwith "the source has ended");
      exnc = raise;
      effc = (fun (type a) (e : a Effect.t) ->
        match e with
        | Emit n -> Some (fun (k : (a, unit) continuation) -> source.rest <- k; n)
        | _ -> None) }

let source body = { rest = fiber body }
let rec count_from n = perform (Emit n); count_from (n + 1)

let without_multiples prime input =
  source (fun () ->
    while true do
      let n = pull input in
      if n mod prime <> 0 then perform (Emit n)
    done)

let () =
  let stream = ref (source (fun () -> count_from 2)) and last = ref 0 in
  for _ = 1 to 3500 do
    last := pull !stream;
    stream := without_multiples !last !stream
  done;
  Printf.printf "%d\n" !last
