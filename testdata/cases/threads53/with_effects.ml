open Effect
open Effect.Deep

type _ Effect.t += Ask : int Effect.t | Pause : unit Effect.t

let answering (n : int) f = try f () with effect Ask, k -> continue k n

(* A handler that takes every effect does not see a thread stop. *)
let counting f =
  let count = ref 0 in
  match f () with () -> !count | effect _, k -> incr count; discontinue k Exit

let () =
  let c = Event.new_channel () in
  let worker n = answering n (fun () -> answering (perform Ask + 1) (fun () -> Event.(sync (send c 0)); Event.(sync (send c (perform Ask))))) in
  let t = Thread.create worker 10 in
  let seen = counting (fun () -> ignore Event.(sync (receive c)); Printf.printf "%d\n" Event.(sync (receive c)); Thread.join t) in
  Printf.printf "%d effects\n" seen

(* The handlers of a thread's creator are not its own. *)
let () =
  let ask () = try print_int (perform Ask) with Unhandled Ask -> print_endline "unhandled" in
  let within_another () = try ask () with effect Pause, k -> continue k () in
  answering 1 (fun () ->
      Thread.join (Thread.create ask ());
      Domain.join (Domain.spawn within_another))

(* A continuation moves to another domain. *)
let () =
  let show () = Printf.printf "%b " (Domain.is_main_domain ()) in
  let rest : unit -> unit = match show (); perform Pause; show () with () -> ignore | effect Pause, k -> (fun () -> continue k () ()) in
  Domain.join (Domain.spawn rest)
