open Effect
open Effect.Deep

type _ Effect.t += Pause : unit Effect.t

let parked : (unit, unit) continuation Queue.t = Queue.create ()
let spawn f = try f () with effect Pause, k -> Queue.push k parked
let run_all () = while not (Queue.is_empty parked) do continue (Queue.pop parked) () done

(* Stacks grow under handlers of exceptions, while they hold young blocks, and between pauses. *)
let rec descend n =
  if n = 0 then (perform Pause; raise Exit)
  else begin
    let own = string_of_int n in
    if n mod 97 = 0 then perform Pause;
    if n mod 50 = 1 then (try descend (n - 1) with Exit -> 0) + int_of_string own
    else descend (n - 1) + String.length own
  end

let () =
  let total = ref 0 in
  for i = 1 to 20 do spawn (fun () -> let n = descend (i * 60) in total := !total + n) done;
  Gc.full_major ();
  run_all ();
  Printf.printf "%d\n" !total

(* Only a continuation holds the next one. *)
let () =
  let rec link n : unit =
    if n > 0 then begin
      spawn (fun () ->
        let older = Queue.take_opt parked in
        perform Pause;
        if n mod 100 = 0 then Printf.printf "%d " n;
        Option.iter (fun k -> Queue.push k parked) older);
      link (n - 1)
    end
  in
  link 500;
  Gc.compact ();
  run_all ();
  print_newline ()

(* A handler that resumes at once takes no stack. *)
let () =
  let count = ref 0 in
  (try for _ = 1 to 20_000 do perform Pause done
   with effect Pause, k ->
     incr count;
     if !count = 20_000 then
       Printf.printf "%b\n" (Printexc.raw_backtrace_length (Printexc.get_callstack 1000) < 50);
     continue k ())
