(* OCaml never frees the stack of a continuation that is dropped. Here the collector does. *)
type _ Effect.t += Pause : unit Effect.t

let kept : (unit, unit) Effect.Deep.continuation option ref = ref None
let watched : string Weak.t = Weak.create 1

let[@inline never] hold () =
  let text = String.make 3 'x' in
  Weak.set watched 0 (Some text);
  Effect.perform Pause;
  print_endline text

let[@inline never] suspend () = try hold () with effect Pause, k -> kept := Some k

let report () =
  Gc.full_major ();
  print_endline (if Weak.check watched 0 then "alive" else "freed")

let () = suspend ()
let () = report ()
let () = kept := None
let () = report ()
