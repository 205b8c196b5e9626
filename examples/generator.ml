(* An effect turns any iterator into a sequence, which is computed on demand. *)
type _ Effect.t += Yield : int -> unit Effect.t

let to_seq iter () =
  match iter (fun x -> Effect.perform (Yield x)) with
  | () -> Seq.Nil
  | effect Yield x, k -> Seq.Cons (x, Effect.Deep.continue k)

let rec squares_from n visit =
  visit (n * n);
  squares_from (n + 1) visit

let () = to_seq (squares_from 1) |> Seq.take 4 |> Seq.iter (Printf.printf "%d\n")
